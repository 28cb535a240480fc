project:
  type: default
  output-dir: _output

# The build lists there, as project.render, the reports whose notebooks have run.
metadata-files: [_generated/reports.yml]

bibliography: references.bib
number-sections: true
toc-depth: 2
format-links: false

# The notebooks and the build write _generated/style. To change the look, list your own file after it.
format:
  html:
    toc: true
    embed-resources: true
    html-math-method: mathml
    css: [_generated/style/report.css]
  typst:
    # The contents stand where the report includes _generated/style/contents.md.
    toc: false
    papersize: a4
    margin: { x: 22mm, y: 24mm }
    fontsize: 10.5pt
    citeproc: true
    link-citations: true
    font-paths: [_generated/style]
    include-in-header: [_generated/style/report.typ]
