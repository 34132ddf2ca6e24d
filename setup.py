"""Ships examples/ inside the package. All else is in pyproject.toml."""

from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py


class BuildWithExamples(build_py):
    def run(self):
        super().run()
        if not self.editable_mode:  # an editable install reads the checkout's own folder
            self.copy_tree("examples", str(Path(self.build_lib, "certify", "example_data")))


setup(cmdclass={"build_py": BuildWithExamples})
