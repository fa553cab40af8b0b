"""The paper's simulation of the compromise gap, rerun with certified optima, and extended."""

from .design import Part, Settings
from .documents import write_files, write_study
from .run import Study, run_study

__all__ = ["Part", "Settings", "Study", "run_study", "write_files", "write_study"]
