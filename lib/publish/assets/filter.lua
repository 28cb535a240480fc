-- The parts of Quarto that reports use: variables, numbered floats and equations, and references.
-- Typst figures get Quarto's own kinds, so that one style file serves both engines.
-- Each warning fails the build.

local stringify = pandoc.utils.stringify
local TYPST = FORMAT == "typst"
local DOCX = FORMAT == "docx"
local WORDS = { fig = "Figure", tbl = "Table", eq = "Equation", sec = "Section" }
local MARK = "\u{FDD0}(%d+)\u{FDD1}"

local function typst(text) return pandoc.RawInline("typst", text) end
local function kind_of(label) return label:match("^(%a+)%-") end

local function put_variables(doc)
  local values = doc.meta["medwaste-values"]
  doc.meta["medwaste-values"] = nil
  local function plain(text)
    return (text:gsub(MARK, function(index) return stringify(values[tonumber(index)]) end))
  end
  local function in_text(element)
    element.text = plain(element.text)
    return element
  end
  local function in_attributes(element)
    for key, value in pairs(element.attributes) do element.attributes[key] = plain(value) end
    if element.t == "Link" then element.target = plain(element.target) end
    return element
  end
  return doc:walk({
    Str = function(str)
      if not str.text:find(MARK) then return nil end
      local inlines = pandoc.Inlines({})
      for before, index in str.text:gmatch("(.-)" .. MARK) do
        local value = values[tonumber(index)]
        local is_blocks = pandoc.utils.type(value) == "Blocks"
        if before ~= "" then inlines:insert(before) end
        inlines:extend(is_blocks and pandoc.utils.blocks_to_inlines(value) or pandoc.Inlines(value))
      end
      local after = str.text:match(".*\u{FDD1}(.*)")
      if after ~= "" then inlines:insert(after) end
      return inlines
    end,
    Math = in_text, Code = in_text, CodeBlock = in_text, RawBlock = in_text, RawInline = in_text,
    Image = in_attributes, Link = in_attributes,
  })
end

local numbers, counts = {}, { fig = 0, tbl = 0, eq = 0 }

local function define(label, number)
  if numbers[label] then pandoc.log.warn("label #" .. label .. " is used twice") end
  numbers[label] = number
  return number
end

local function next_number(kind, label)
  counts[kind] = counts[kind] + 1
  return define(label, tostring(counts[kind]))
end

-- As in Quarto, the highest level in use becomes the first.
local function number_sections(doc)
  local top, path = 6, {}
  doc:walk({ Header = function(header) top = math.min(top, header.level) end })
  return doc:walk({
    Header = function(header)
      header.level = header.level - top + 1
      if header.classes:includes("unnumbered") then return header end
      for level = 1, 6 do
        path[level] = level <= header.level and (path[level] or 0) or nil
      end
      path[header.level] = path[header.level] + 1
      if kind_of(header.identifier) == "sec" then
        define(header.identifier, table.concat(path, "."))
      end
      return header
    end,
  })
end

local function float(kind, label, body, caption_blocks)
  local number = kind_of(label) == kind and next_number(kind, label)
  local caption = pandoc.utils.blocks_to_inlines(caption_blocks)
  if TYPST then
    local settings = ('], kind: "quarto-float-%s", supplement: "%s", numbering: %s)%s'):format(
      kind, WORDS[kind], number and '"1"' or "none", label ~= "" and " <" .. label .. ">" or "")
    local blocks = pandoc.Blocks({ pandoc.Plain(typst("#figure([")) }) .. body
    if #caption > 0 then
      blocks:insert(pandoc.Plain({ typst("], caption: [") } .. caption .. { typst(settings) }))
    else
      blocks:insert(pandoc.Plain(typst(settings)))
    end
    return blocks
  end
  if number then
    caption = { pandoc.Strong(WORDS[kind] .. "\u{A0}" .. number .. "."), pandoc.Space() } .. caption
  end
  local long = #caption > 0 and { pandoc.Plain(caption) } or {}
  if DOCX and kind == "tbl" then
    body[1].identifier, body[1].caption = label, { long = long }
    return body
  end
  local content = DOCX and body or pandoc.Div(body, { class = "float-body" })
  return pandoc.Figure(content, { long = long }, pandoc.Attr(label, { "float-" .. kind }))
end

local function label_equations(paragraph)
  local inlines = paragraph.content
  for i = #inlines, 1, -1 do
    local label = inlines[i].t == "Str" and inlines[i].text:match("^{#(eq%-.+)}$")
    if label then
      local at = i > 2 and inlines[i - 1].t == "Space" and i - 2 or i - 1
      if at >= 1 and inlines[at].t == "Math" and inlines[at].mathtype == "DisplayMath" then
        inlines[at] = pandoc.Span(inlines[at], pandoc.Attr(label, { "equation" }))
        inlines:remove(i)
      else
        pandoc.log.warn("label #" .. label .. " must follow its $$ on the same line")
      end
    end
  end
  return paragraph
end

local floats = {
  Figure = function(figure)
    return float("fig", figure.identifier, figure.content, figure.caption.long)
  end,
  Table = function(tbl)
    local label, caption = tbl.identifier, tbl.caption.long
    tbl.identifier, tbl.caption = "", pandoc.Caption()
    if TYPST then tbl.classes:insert("typst:no-figure") end
    return float("tbl", label, pandoc.Blocks({ tbl }), caption)
  end,
  -- Pandoc writes this space to Typst with a width of zero.
  Math = function(math)
    if TYPST then math.text = math.text:gsub("\\.", { ["\\;"] = "\\ " }) end
    return math
  end,
  Span = function(span)
    if not span.classes:includes("equation") then return nil end
    local number = next_number("eq", span.identifier)
    if TYPST then
      local open = typst('#[#set math.equation(numbering: "(1)"); ')
      return { open, span.content[1], typst(" <" .. span.identifier .. ">];") }
    end
    if DOCX then
      -- Text beside a formula would make Word set it inline.
      span.content[1].text = span.content[1].text .. "\\qquad(" .. number .. ")"
      return span
    end
    span.content:insert(pandoc.Span("(" .. number .. ")", { class = "equation-number" }))
    return span
  end,
  Image = function(image)
    local alt = image.attributes["fig-alt"] or stringify(image.caption)
    image.attributes["fig-alt"] = nil
    image.caption = pandoc.Inlines({ pandoc.Str(alt) })
    if not TYPST and not image.src:find("^data:") then
      -- In hexadecimal, a path reaches the code that embeds the file exactly as it was written.
      local path = image.src:gsub("%%(%x%x)", function(hex) return string.char(tonumber(hex, 16)) end)
      local hex = path:gsub(".", function(c) return ("%02x"):format(c:byte()) end)
      image.src = "medwaste-file:" .. hex
      if DOCX then
        image.src = hex .. (path:lower():match("%.%w+$") or ""):gsub("svg", "png")
        if not pcall(io.lines, image.src) then
          pandoc.log.warn("picture " .. path .. " is missing, or is not SVG, PNG, JPEG or GIF")
          return {}
        end
      end
    end
    return image
  end,
}

local function resolve(cite)
  local inlines, references = pandoc.Inlines({}), 0
  for _, citation in ipairs(cite.citations) do
    local label = citation.id:gsub("^%u", string.lower)
    local word = WORDS[kind_of(label)]
    if word then
      references = references + 1
      if not numbers[label] then pandoc.log.warn("reference @" .. label .. " has no target") end
      local prefix = #citation.prefix > 0 and stringify(citation.prefix)
        or citation.mode ~= "SuppressAuthor" and word
      local text = (prefix and prefix .. "\u{A0}" or "") .. (numbers[label] or "?")
      if references > 1 then inlines:extend({ pandoc.Str(","), pandoc.Space() }) end
      inlines:insert(pandoc.Link(text, "#" .. label))
      if #citation.suffix > 0 and citation.mode == "AuthorInText" then
        inlines:extend({ pandoc.Space(), pandoc.Str("[") } .. citation.suffix .. { pandoc.Str("]") })
      else
        inlines:extend(citation.suffix)
      end
    end
  end
  if references == 0 then return nil end
  if references < #cite.citations then
    pandoc.log.warn(stringify(cite) .. " mixes references and citations in one bracket")
  end
  return inlines
end

-- Not every Plain: each table cell is one, and a call apiece is slow.
local function in_list(list) return list:walk({ Plain = label_equations }) end
local equations = { Para = label_equations, BulletList = in_list, OrderedList = in_list }

function Pandoc(doc)
  doc = number_sections(put_variables(doc)):walk(equations):walk(floats)
  if doc.meta.author then
    local authors = doc.meta.author
    if pandoc.utils.type(authors) ~= "List" then authors = pandoc.List({ authors }) end
    doc.meta.author = authors:map(function(author)
      return pandoc.utils.type(author) == "table" and author.name or author
    end)
  end
  return doc:walk({ Cite = resolve })
end
