case:
  name: "case"
  currency: "yuan"
  rules: "strict"
