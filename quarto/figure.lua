--- A block as a figure, which the command line draws.

local block = require("./block")

local FLAGS = { "method", "start", "views", "hide", "levels", "theme" }
--- It fits the text of an article on A4 or letter paper.
local DEFAULT_WIDTH = "12cm"

local M = {}
local is_installed

local function find_program()
  if is_installed == nil then
    is_installed = pcall(pandoc.pipe, "proxlab", { "--version" }, "")
    if not is_installed then
      quarto.log.warning("The command proxlab was not found, so each problem is printed as text. Install it for figures.")
    end
  end
  return is_installed
end

local function arguments(lab, path)
  local settings, step = lab.settings, block.step(lab)
  local all = pandoc.List({ "plot", "-", "--output=" .. path, "--width=" .. (settings.width or DEFAULT_WIDTH) })
  for _, name in ipairs(FLAGS) do
    local value = settings[name]
    if name == "views" and value then value = value:gsub("[%s,]+", ",") end
    -- Paper has no system theme to follow.
    if value and value ~= "auto" then all:insert("--" .. name .. "=" .. value) end
  end
  if settings.options then all:insert("--set=" .. settings.options) end
  if step then all:insert(string.format("--step=%d", step)) end
  if settings.mono and settings.mono ~= "false" then all:insert("--mono") end
  return all
end

local function draw(lab, ending)
  return pandoc.system.with_temporary_directory("proxlab", function(folder)
    local path = pandoc.path.join({ folder, "figure." .. ending })
    -- The program has written the cause to the log by then.
    if not pcall(pandoc.pipe, "proxlab", arguments(lab, path), lab.text) then
      block.fail("the block that begins “" .. lab.text:match("[^\n]*"):sub(1, 200) .. "” was refused.")
    end
    local file = assert(io.open(path, "rb"))
    local figure = file:read("a")
    file:close()
    return figure
  end)
end

function M.of(lab)
  if lab.settings.preset then
    quarto.log.warning("The preset “" .. lab.settings.preset .. "” is shown only in HTML. Use src or a link for a figure.")
    return {}
  end
  if not find_program() then return pandoc.CodeBlock(lab.text) end
  local is_latex = quarto.doc.is_format("latex")
  local ending, type = is_latex and "pdf" or "svg", is_latex and "application/pdf" or "image/svg+xml"
  local figure = draw(lab, ending)
  local name = "proxlab-" .. pandoc.utils.sha1(figure) .. "." .. ending
  pandoc.mediabag.insert(name, type, figure)
  return pandoc.Para(pandoc.Image({}, name, "", { width = lab.settings.width or DEFAULT_WIDTH }))
end

return M
