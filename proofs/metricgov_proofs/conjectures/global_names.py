"""Which of a file's global names a piece of it reads or binds. Local namesakes do not count."""

import ast
from symtable import SymbolTable, symtable


def _table(node: ast.stmt) -> SymbolTable:
    return symtable(ast.unparse(node), "<statement>", "exec")


def globals_read(node: ast.stmt) -> set[str]:
    def within(table: SymbolTable) -> set[str]:
        symbols = (each for each in table.get_symbols() if each.is_global())
        read = {each.get_name() for each in symbols if each.is_referenced()}
        return read.union(*map(within, table.get_children()))

    return within(_table(node))


def globals_assigned(node: ast.stmt) -> set[str]:
    """By assignment or definition, and not by an import."""
    return {each.get_name() for each in _table(node).get_symbols() if each.is_assigned()}
