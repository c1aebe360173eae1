"""Sphinx settings: ``python -m sphinx -W docs docs/_build``."""

import symsig

project = "symsig"
release = symsig.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
exclude_patterns = ["_build"]
myst_heading_anchors = 3
autodoc_member_order = "bysource"
autodoc_typehints = "none"
napoleon_use_ivar = True
html_theme = "alabaster"
