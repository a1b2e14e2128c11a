"""Settings for Sphinx. From the project's root, run ``python -m sphinx -W docs build/site``."""

import re

import numpy as np

import ggdfast as gf

project = "ggdfast"
release = gf.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]

html_theme = "furo"
html_title = f"ggdfast {release}"
html_show_copyright = False
html_copy_source = False
html_css_files = ["site.css"]
html_static_path = ["site.css"]

myst_heading_anchors = 3  # This gives headings the anchors that they have on GitHub.
highlight_language = "none"
smartquotes_action = "D"  # This curls no quotes, which often belong to a Python string.

# In a docstring, a name in backticks is a link if it is documented, and otherwise plain code.
default_role = "py:obj"
autodoc_typehints = "none"
autodoc_mock_imports = ["jax", "torch"]
napoleon_google_docstring = False
napoleon_use_param = False
napoleon_use_rtype = False
napoleon_use_ivar = True
add_function_parentheses = False
add_module_names = False


def rebase_links(app, path, page, content):
    """Make the README's links, which start at the project's root, start at docs/."""

    def rebased(link):
        target = link[1]
        return f"]({target[5:]})" if target.startswith("docs/") else f"](../{target})"

    if path.name == "README.md":
        content[0] = re.sub(r"\]\((?!#|\w+://)([^)]+)\)", rebased, content[0])


def drop_ufunc_signature(app, kind, name, thing, options, lines):
    """NumPy starts a ufunc's docstring with a generic signature, and our page has a better one."""
    if isinstance(thing, np.ufunc) and lines[0].startswith(f"{thing.__name__}("):
        del lines[:2]


def setup(app):
    app.connect("autodoc-process-docstring", drop_ufunc_signature, priority=0)
    app.connect("include-read", rebase_links)
