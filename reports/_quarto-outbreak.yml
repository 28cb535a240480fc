# `quarto render --profile outbreak` then fails, and says why, if this report has not been built.
project:
  render: [outbreak.qmd]
