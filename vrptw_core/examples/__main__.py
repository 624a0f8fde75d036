"""`python -m vrptw_core.examples` writes the generated files in data/ again."""

from . import DATA_FOLDER
from .generated import generated_files

for name, text in generated_files().items():
    (DATA_FOLDER / name).write_text(text, encoding="utf-8")
