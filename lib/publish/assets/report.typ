// The look of the PDF. Quarto and the embedded engine both put this file before the document.
#let report-sans = "Source Sans 3"
#let report-blue = rgb("#1f4e79")

#show link: set text(fill: report-blue)
#show ref: set text(fill: report-blue)
#show heading: set text(font: report-sans, weight: 600, hyphenate: false)
#show heading: set par(justify: false)
#show heading: set block(above: 1.5em, below: 0.8em)
#show heading.where(level: 1): set text(size: 1.05em, fill: report-blue)
#show heading.where(level: 1): set block(above: 1.7em, below: 0.9em)
#show outline.entry: set text(font: report-sans)
#show outline.entry.where(level: 1): set text(weight: 600)
#show outline.entry.where(level: 1): set block(above: 1.1em)
#show raw.where(block: false): set text(size: 1.05em)
// Typst would set the apostrophe of "Table 9's" as a prime.
#show regex("\\d's"): it => it.text.replace("'", "’")

#show figure: set block(above: 1.6em, below: 1.6em)
#show figure.where(kind: "quarto-float-tbl"): set figure.caption(position: top)
// A caption is as wide as its text, so a short one is centred and a long one is not.
#show figure.caption: it => block(sticky: it.position == top, above: 0pt, below: 0pt, {
  set text(font: report-sans, size: 9pt)
  set par(justify: false, leading: 0.55em)
  set align(left)
  if it.numbering != none {
    text(weight: 600)[#it.supplement~#context it.counter.display(it.numbering).]
    h(0.5em)
  }
  it.body
})

// A long table runs on over pages. A short one stays whole.
#show figure.where(kind: "quarto-float-tbl"): set block(breakable: true)
// Pandoc may put a figure of its own around the table, which would hold it on one page.
#show figure.where(kind: table): set block(breakable: true)
#show figure.where(kind: "quarto-float-tbl"): it => block(above: 1.8em, below: 1.8em, layout(size => {
  let long = measure(it, width: size.width).height > 0.4 * size.height
  block(breakable: long, width: 100%, it)
}))

#show image: set text(font: report-sans)
// A tall figure leaves room for its caption.
#show image: it => layout(size => {
  let natural = measure(it, width: size.width)
  let limit = 205mm
  if natural.height <= limit { it } else {
    box(width: natural.width * (limit / natural.height), it)
  }
})

#let report-plain(body) = {
  if type(body) != content { "" } else if body.has("text") and type(body.text) == str {
    body.text
  } else if body.has("children") {
    body.children.map(report-plain).sum(default: "")
  } else if body.has("body") and body.func() != math.equation {
    report-plain(body.body)
  } else { " " }
}

// The factor by which type must shrink for each column to hold its longest word.
#let report-fit(tbl, width) = {
  let cells = tbl.children
    .map(child => if child.func() == table.header { child.children } else { child })
    .flatten()
    .filter(child => child.func() == table.cell)
  let columns = tbl.columns
  let needs = range(columns.len()).map(c => {
    let words = range(c, cells.len(), step: columns.len())
      .map(i => report-plain(cells.at(i)).split(regex("[ \\p{Han}]")))
      .flatten().dedup().sorted(key: word => -word.len())
    let longest = words.slice(0, calc.min(3, words.len()))
    calc.max(0pt, ..longest.map(word => measure(text(weight: 600, word)).width)) + 0.8em.to-absolute()
  })
  let fits = columns.zip(needs).map(((column, need)) => {
    if type(column) == relative { column.ratio * width / need } else { width / needs.sum() }
  })
  calc.max(0.6, calc.min(1, ..fits))
}

#set table(
  inset: (x: 0.4em, y: 0.42em),
  stroke: none,
  fill: (_, y) => if y > 0 and calc.even(y) { luma(246) },
)
#set table.hline(stroke: 0.5pt)
#set table.cell(breakable: false)
#show table.cell.where(y: 0): set text(weight: 600)
#show table.cell.where(y: 0): set align(bottom)
#show table: set text(font: report-sans, size: 9pt, hyphenate: false, number-width: "tabular")
#show table: set par(justify: false, leading: 0.5em)
#show table: it => layout(size => {
  set text(size: 1em * report-fit(it, size.width))
  block(stroke: (y: 0.8pt), above: 0pt, below: 0pt, it)
})
