from sage_kedlaya import __version__

project = "sage_kedlaya"
author = "the sage_kedlaya developers"
release = __version__

extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
default_role = "math"
highlight_language = "text"
exclude_patterns = ["_build"]
autodoc_typehints = "none"
html_show_copyright = False
html_theme_options = {"page_width": "1100px"}
mathjax3_config = mathjax4_config = {
    "tex": {"macros": {"ZZ": r"\mathbf{Z}", "QQ": r"\mathbf{Q}", "GF": [r"\mathbf{F}_{#1}", 1]}}
}
