--- Turns each fenced block of the class `proxlab` into a live element in HTML, and into a figure in other formats.

local block = require("./block")
local element = require("./element")
local figure = require("./figure")

local function convert(code)
  local lab = block.read(code)
  if not lab then return nil end
  local content
  if quarto.doc.is_format("html:js") then content = element.of(lab) else content = figure.of(lab) end
  return content and pandoc.Div(content, pandoc.Attr(code.identifier, lab.classes))
end

return { { CodeBlock = convert, Pandoc = element.add_scripts } }
