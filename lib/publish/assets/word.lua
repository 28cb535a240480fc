-- What a Word file needs under either engine.

-- A sum takes only the next token as its term. LibreOffice marks a lone bracket there as an error.
function Math(math)
  local function grouped(sum, term) return sum .. "\\left" .. term:sub(1, -2) .. "\\right)" end
  math.text = math.text:gsub("(\\sum_%b{}%s*)(%b())", grouped):gsub("(\\sum_%w%s*)(%b())", grouped)
  return math
end

if not quarto then return end

-- The build has put a PNG beside each SVG.
function Image(image)
  if image.src:lower():match("%.svg$") then image.src = image.src .. ".png" end
  return image
end

-- Quarto frames a table in another, which centres every column and keeps headings from repeating.
function Table(frame)
  local rows = #frame.bodies == 1 and frame.bodies[1].body or {}
  if #rows ~= 1 or #rows[1].cells ~= 1 then return nil end
  local contents, holds_table = rows[1].cells[1].contents, false
  contents:walk({ Table = function() holds_table = true end })
  return holds_table and contents or nil
end
