// Lays out the JSON that pdf.py passes. Strings are only ever shown, never evaluated.
#let report = json(bytes(sys.inputs.content))

#let ink = rgb("#1b2733")
#let grey = rgb("#5b6775")
#let rule = rgb("#d5dbe1")
#let wash = rgb("#f4f6f8")
#let blue = rgb("#005c91")
#let blue-wash = rgb("#eaf3f9")
#let red = rgb("#a83800")
#let red-wash = rgb("#fdeee6")
#let tones = (
  note: (grey, rule, wash),
  caution: (rgb("#7d5600"), rgb("#e69f00"), rgb("#fdf6e3")),
  critical: (red, rgb("#d55e00"), red-wash),
)

#let mono = ("DejaVu Sans Mono", "DejaVu Sans", ..report.fonts)
#let scripted = regex(report.scripted)
#let long-word = regex("[^ \\n]{" + str(report.longest_word + 1) + ",}")
// An empty box lets a long word break, and unlike a zero-width space it is not copied with a hash or a path.
#let breakable(words) = {
  let done = 0
  for word in words.matches(long-word) {
    [#words.slice(done, word.start)] + word.text.clusters().chunks(8).map(letters => [#letters.join()]).join(box())
    done = word.end
  }
  [#words.slice(done)]
}
#let verbatim(words) = block(width: 100%, fill: wash, inset: 7pt, {
  set text(7.5pt, font: mono)
  breakable(words.trim("\n"))
})
#let typeset(words) = {
  let done = 0
  for symbol in words.matches(scripted) {
    let (life, criterion, letter, index, power, code) = symbol.captures
    breakable(words.slice(done, symbol.start))
    if code != none {
      if report.as_typed.any(own => own in words) { breakable(symbol.text) } else { text(0.82em, font: mono, breakable(code)) }
    } else if power != none { super(power.trim(regex("[()]"))) } else if life != none { box(life + sub(criterion)) } else {
      box(letter + (if index.ends-with("'") { "'" } else { "" }) + sub(index.trim("'")))
    }
    done = symbol.end
  }
  breakable(words.slice(done))
}
#let shortened(words) = {
  let letters = words.replace("\n", " ").clusters()
  if letters.len() > 70 { letters.slice(0, 69).join() + "…" } else { letters.join() }
}

#set document(title: report.title, date: none)
#set text(font: ("Libertinus Serif", "DejaVu Sans", ..report.fonts), size: 10pt, fill: ink, lang: "en", ligatures: false)
#set par(leading: 0.55em, spacing: 0.9em)
#set page(
  paper: "a4",
  margin: (x: 54pt, top: 52pt, bottom: 54pt),
  header: context if here().page() > 1 {
    text(8pt, grey)[#shortened(report.title) #h(1fr) #shortened(report.laboratory)]
  },
  footer: context text(8pt, grey, grid(
    columns: (1fr, auto),
    gutter: 2em,
    breakable(report.footer), [Page #counter(page).display("1 of 1", both: true)],
  )),
)
#show heading: set block(above: 1.3em, below: 0.65em)
#show heading: set text(10pt)
#show heading.where(level: 2): set text(11.5pt)
#show heading.where(level: 1): set text(14pt)
#show heading.where(level: 1): title => block(
  width: 100%, stroke: (bottom: 1pt + ink), inset: (bottom: 5pt), sticky: true, title.body,
)
#set sub(typographic: false, size: 0.72em)
#set super(typographic: false, size: 0.72em)

#let notices(items) = for notice in items {
  let (letters, edge, ground) = tones.at(notice.severity)
  let code = if notice.code != "" { " " + text(7.5pt, grey, box("[" + notice.code + "]")) }
  block(width: 100%, fill: ground, stroke: (left: 2pt + edge), inset: (x: 7pt, y: 4.5pt), spacing: 4pt, grid(
    columns: (52pt, 1fr),
    text(9pt, letters, strong(notice.label)), text(9pt, typeset(notice.message)) + code,
  ))
}

// A short list stays on one page.
#let facts(entries) = block(breakable: entries.flatten().map(str.len).sum(default: 0) > 700, text(9.5pt, grid(
  columns: (98pt, 1fr),
  column-gutter: 8pt,
  row-gutter: 6.5pt,
  ..entries.map(((label, words)) => (text(grey, typeset(label)), typeset(words))).flatten(),
)))

#let value(cell, bold: false, small: 0.86em) = {
  // The short report lacks most of the targets.
  let words = if cell.link == none { typeset(cell.text) } else if report.short { breakable(cell.text) } else {
    link(label(cell.link), breakable(cell.text))
  }
  if cell.flagged { words = text(red, text(0.85em, report.flag) + sym.space.nobreak + words) }
  if bold or cell.strong { strong(words) } else { words }
  if cell.detail != "" { linebreak() + text(small, grey, typeset(cell.detail)) }
}

#let headline-row(sets) = block(breakable: false, spacing: 4pt, grid(
  columns: sets.map(((_, entries)) => (entries.len() + 0.4) * 1fr),
  gutter: 4pt,
  fill: blue-wash,
  inset: 6pt,
  ..sets.map(((title, entries)) => {
    block(below: 7pt, text(8pt, blue, strong(typeset(title))))
    grid(
      columns: entries.len(),
      column-gutter: if sets.len() < 4 { 16pt } else { 9pt },
      row-gutter: 5pt,
      ..entries.map(((symbol, _)) => text(9pt, grey, typeset(symbol))),
      ..entries.map(((_, cell)) => text(12pt, par(leading: 4pt, value(cell, bold: true, small: 7pt)))),
    )
  }),
))

// A row has room for eight values.
#let headline(part) = {
  let count(sets) = sets.map(((_, entries)) => entries.len()).sum()
  let rows = ((),)
  for each in part.sets {
    if count(rows.last() + (each,)) > 8 { rows.push(()) }
    rows.last().push(each)
  }
  block(rows.map(headline-row).join())
}

#let piece(part) = {
  set text(part.size * 1pt)
  set par(leading: 0.45em)
  let cells(row, head: false) = row.enumerate().map(((index, cell)) => table.cell(
    colspan: cell.span,
    breakable: false,
    align: (if cell.span == 1 and part.numeric.at(index) { right } else { left }) + (if head { bottom } else { top }),
    fill: if cell.flagged and not head { red-wash } else if cell.strong { blue-wash },
    value(cell, bold: head),
  ))
  let spans = part.spans.map(((title, count)) => table.cell(colspan: count, align: center + bottom, inset: (bottom: 0pt),
    if title != "" { block(width: 100%, stroke: (bottom: 0.4pt + rule), inset: (bottom: 3pt), text(grey, typeset(title))) },
  ))
  let first = if spans == () { 1 } else { 2 }
  table(
    columns: part.widths.map(width => width * 1pt),
    inset: (x: 3.5pt, y: 3.2pt),
    stroke: (_, y) => if y > first { (top: 0.3pt + rule) },
    table.header(table.hline(stroke: 0.8pt + ink), ..spans, ..cells(part.header, head: true), table.hline(stroke: 0.5pt + ink)),
    ..part.rows.map(cells).flatten(),
    table.hline(stroke: 0.8pt + ink),
  )
}

#let small(words) = block(above: 6pt, below: 8pt, text(8pt, grey, par(leading: 0.5em, typeset(words))))

#let caption(kind, part) = text(9pt)[#strong[#kind #part.number.] #typeset(part.caption)]

#let tabular(part) = block(above: 1em, below: 1em, breakable: part.pieces.map(p => p.rows.len()).sum() > 12, {
  block(sticky: true, below: 6pt, caption("Table", part))
  part.pieces.map(piece).join()
  if part.note != "" { small(part.note) }
})

#let picture(part) = block(above: 0.7em, below: 1em, breakable: false, {
  align(center, image("/" + part.vector_file, width: 94%, alt: part.caption))
  block(above: 4pt, caption("Figure", part))
})

#let logo(file) = context {
  let (width, height) = measure(image(file))
  image(file, width: calc.min(170pt, 40pt * (width / height)), alt: "Logo")
}

// A paragraph that leads into a figure, a table or warnings stays on its page.
#let paragraph(part, next) = if part.minor { small(part.text) } else {
  block(sticky: next in ("picture", "table", "warnings"), par(typeset(part.text)))
}

// What is longer than a page starts on a new one.
#let on-one-page(body) = context if measure(body, width: 487pt).height > 730pt { pagebreak(weak: true) + body } else {
  block(above: 1.3em, breakable: false, body)
}

#let show-parts(parts) = for (index, part) in parts.enumerate() {
  if part.kind == "paragraph" { paragraph(part, parts.at(index + 1, default: (kind: none)).kind) }
  else if part.kind == "warnings" { block(notices(part.notices)) }
  else if part.kind == "facts" { facts(part.entries) }
  else if part.kind == "headline" { headline(part) }
  else if part.kind == "verbatim" { verbatim(part.text) }
  else if part.kind == "table" { tabular(part) }
  else if part.kind == "picture" { picture(part) }
  else {
    let number = if part.number != "" { text(blue, part.number) + " " + h(0.3em) }
    let remark = if part.remark != "" { " " + h(0.6em) + text(9pt, grey, weight: "regular", typeset(part.remark)) }
    let body = [#heading(level: part.level, number + typeset(part.title) + remark)#label(part.key)] + show-parts(part.parts)
    if part.one_page { on-one-page(body) } else { body }
  }
}

#if report.laboratory != "" or report.address != "" or report.logo != none {
  block(width: 100%, stroke: (bottom: 0.5pt + rule), inset: (bottom: 8pt), below: 16pt, grid(
    columns: (1fr, auto),
    gutter: 2em,
    align: horizon,
    text(12pt, strong(breakable(report.laboratory))) + linebreak() + text(9pt, grey, breakable(report.address)),
    if report.logo != none { logo("/" + report.logo) },
  ))
}
#block(below: 9pt, text(9pt, blue, tracking: 0.06em, strong(upper(report.subtitle + if report.short { " · short version" }))))
#block(below: 12pt, text(19pt, strong(breakable(report.title))))
#if report.title_block != () {
  block(below: 12pt, grid(
    columns: (1fr,) * calc.min(report.title_block.len(), 4),
    gutter: 10pt,
    ..report.title_block.map(((label, words)) => text(8pt, grey, label) + linebreak() + breakable(words)),
  ))
}
#notices(report.declarations)
#show-parts(report.sections.slice(0, 1))
#if not report.short {
  block(above: 2em, breakable: false, {
    block(text(9pt, grey, tracking: 0.06em, strong[CONTENTS]))
    outline(title: none, depth: 1)
  })
}
#show-parts(report.sections.slice(1))
#if report.short {
  small("This is the short version of the report. The full version also has the history of each specimen, the effect of the failure criterion, further analysis, the software versions and the checksums of the input files.")
}
#block(above: 1em, width: 100%, align(center, text(8pt, grey)[End of report]))
