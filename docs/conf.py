"""Sphinx's settings. build.py prepares the pages, and _quarto.yml orders them."""

from navigation import website

project = html_title = website()["title"]
extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.mathjax",
    "sphinx.ext.napoleon",
    "sphinx-mathjax-offline",
    "sphinx_copybutton",
    "reference",
]

nb_execution_mode = "off"
nb_merge_streams = True
nb_render_markdown_format = "myst"
myst_enable_extensions = ["deflist", "dollarmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 3
smartquotes_action = "D"  # dashes only: a quoted option must stay what one would type

autodoc_default_options = {"members": True, "inherited-members": True}
autodoc_member_order = "bysource"
autodoc_typehints = "none"
default_role = "literal"
napoleon_use_ivar = True
napoleon_use_rtype = False
toc_object_entries_show_parents = "hide"

html_theme = "pydata_sphinx_theme"
html_theme_options = {
    "navbar_align": "left",
    "navbar_end": [],
    "secondary_sidebar_items": {"[!m]**": ["page-toc"], "methods/**": []},  # source code needs the width
    "footer_start": [],
    "footer_end": [],
}
html_context = {"default_mode": "light"}  # the stored figures are drawn on white
html_sidebars = {"index": []}
html_static_path = ["static"]
html_css_files = ["site.css"]
html_copy_source = False
html_use_index = False
html_show_search_summary = False  # summaries are fetched, which a browser forbids for a site opened from disk
