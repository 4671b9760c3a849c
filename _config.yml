title: Traffic, Exactly
author: The Traffic, Exactly project
copyright: ""
exclude_patterns: [".*", node_modules, assignments, dist, docs, tests]

execute:
  execute_notebooks: cache # book/_ext/outputs.py ties the cache to the library
  timeout: 600
  stderr_output: remove

parse:
  myst_enable_extensions: [dollarmath, deflist]

html:
  use_multitoc_numbering: false # book/_ext numbers pages as the notebooks do

latex:
  latex_engine: xelatex
  use_jupyterbook_latex: false
  latex_documents:
    targetname: traffic-exactly.tex

sphinx:
  local_extensions:
    book._ext: .
  config:
    # Jupyter Book's own list, less what would call on other sites.
    extensions:
      - sphinx_copybutton
      - myst_nb
      - jupyter_book
      - sphinx_comments
      - sphinx_external_toc
      - sphinx_book_theme
      - sphinx.ext.autodoc
      - sphinx.ext.napoleon
      - book._ext
    project: Traffic, Exactly
    language: en_GB
    numfig: false
    myst_heading_anchors: 3
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    nb_merge_streams: true
    nb_ipywidgets_js: {}
    nb_mime_priority_overrides:
      - [html, text/html, 5]
      - [latex, text/latex, 5]
    myst_update_mathjax: false
    default_role: py:obj
    autodoc_member_order: bysource
    autodoc_typehints: none
    napoleon_use_rtype: false
    napoleon_use_ivar: true
    toc_object_entries_show_parents: hide
    copybutton_prompt_text: ">>> |\\.\\.\\. "
    copybutton_prompt_is_regexp: true
    templates_path: [book/_templates]
    html_static_path: [book/_static]
    html_css_files:
      [fonts.css, katex/katex.min.css, elements.css, book.css, controls.css, print.css]
    html_js_files:
      - js/heights.js
      - [js/data.js, { defer: defer }]
      - [js/previews.js, { defer: defer }]
      - [js/zoom.js, { defer: defer }]
      - [js/copying.js, { defer: defer }]
      - [js/running.js, { defer: defer }]
      - [js/printing.js, { defer: defer }]
      - [js/access.js, { defer: defer }]
    html_scaled_image_link: false
    html_extra_path: [LICENSE.txt]
    html_favicon: book/_static/favicon.svg
    html_use_index: false
    html_domain_indices: false
    html_show_copyright: false
    html_context:
      default_mode: auto
    html_theme_options:
      home_page_in_toc: true
      navbar_persistent: [] # or the search box is doubled and the phone menu is dead
      search_bar_text: Search the book
      show_navbar_depth: 1
      toc_title: On this page
      use_download_button: false # book/_ext/running.py adds one that saves the file
      use_fullscreen_button: false
      footer_content_items: [colophon.html]
    latex_additional_files: [book/_templates/printed-book.sty]
    latex_domain_indices: false
    latex_use_xindy: false
    latex_table_style: [booktabs]
    latex_elements:
      papersize: a4paper
      pointsize: 11pt
      extraclassoptions: openany # on both sides of the paper, with none blank
      babel: \usepackage[british]{babel}
      fontpkg: ""
      fncychap: ""
      figure_align: "!htbp"
      pxunit: 0.58bp
      contentsname: ""
      preamble: \usepackage{printed-book}
      sphinxsetup: >-
        hmargin=2.7cm, vmargin=2.7cm, TitleColor=black, InnerLinkColor={HTML}{00659E},
        OuterLinkColor={HTML}{00659E}, VerbatimColor={HTML}{F6F7F8},
        VerbatimBorderColor={HTML}{DDE1E5}, verbatimhintsturnover=false
