# Adds the second report to `quarto render --profile outbreak`. It is not in _quarto.yml, so that a
# bare `quarto render` needs only the paper's notebooks to have run.
project:
  render: [outbreak.qmd]
