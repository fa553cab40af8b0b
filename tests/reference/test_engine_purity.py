import dataclasses
import subprocess
import sys

import metricgov
from metricgov import codec


def test_the_engine_loads_only_the_standard_library():
    script = (
        "import sys; before = set(sys.modules); import metricgov, metricgov.codec; "
        "loaded = {name.split('.')[0] for name in set(sys.modules) - before}; "
        "print(*loaded - sys.stdlib_module_names)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert loaded.stdout.split() == ["metricgov"]


def test_every_value_is_immutable():
    exported = [*vars(metricgov).values(), *vars(codec).values()]
    classes = [value for value in exported if dataclasses.is_dataclass(value)]
    assert len(classes) > 20
    assert [kind for kind in classes if not kind.__dataclass_params__.frozen] == []
