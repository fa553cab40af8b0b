import subprocess
import sys


def test_the_engine_loads_only_the_standard_library():
    script = (
        "import sys; before = set(sys.modules); import metricgov, metricgov.codec; "
        "loaded = {name.split('.')[0] for name in set(sys.modules) - before}; "
        "print(*loaded - sys.stdlib_module_names)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert loaded.stdout.split() == ["metricgov"]
