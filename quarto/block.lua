--- Reads a fenced block: its settings, and the problem, scene or link that it holds.

local CLASSES = pandoc.List({ "proxlab", "{proxlab}" })
local SETTINGS = pandoc.List({
  "method", "start", "options", "step", "src", "preset", "views", "hide", "controls", "lang", "theme", "height",
  "width", "levels", "mono",
})

local M = {}

--- Ends the render. Quarto's own `error` only writes to the log.
function M.fail(message)
  io.stderr:write("ERROR: proxlab, in " .. pandoc.path.filename(quarto.doc.input_file) .. ": " .. message .. "\n")
  os.exit(1)
end

--- Takes the lines such as `#| method: barrier` off the top of `text`, and returns the rest.
local function take_settings(text, settings)
  while true do
    local name, value, rest = text:match("^#|%s*([%w-]+):[ \t]*([^\n]*)\n?(.*)$")
    if not name then return text end
    value = value:gsub("%s+$", "")
    settings[name], text = value:match('^"(.*)"$') or value:match("^'(.*)'$") or value, rest
  end
end

--- A path is relative to the document, or with a slash in front to the project.
local function read_file(src)
  local folder = pandoc.path.directory(quarto.doc.input_file)
  local path = pandoc.path.join({ src:match("^/") and quarto.project.directory or folder, (src:gsub("^/", "")) })
  local file = io.open(path, "rb")
  local text = file and file:read("a")
  if not text then M.fail("cannot read " .. src .. ".") end
  file:close()
  return (text:gsub("^\u{feff}", ""))
end

function M.is_link(text)
  return text:match("^%s*%S*#v%d+%.%S+%s*$") ~= nil
end

--- Gives `{ text, settings, classes }`, or nil for a block that is not ours.
function M.read(code)
  if not code.classes:find_if(function(class) return CLASSES:includes(class) end) then return nil end
  local settings = {}
  for name, value in pairs(code.attributes) do settings[name] = value end
  local text = take_settings(code.text, settings)
  for name in pairs(settings) do
    if not SETTINGS:includes(name) then
      M.fail("a block has no setting “" .. name .. "”. It takes " .. table.concat(SETTINGS, ", ")
        .. '. Give a method\'s options as options="r=0.5".')
    end
  end
  if settings.step and not (settings.step == "last" or settings.step:match("^%d+$")) then
    M.fail("step is a whole number or “last”, not “" .. settings.step .. "”.")
  end
  if settings.src then text = M.is_link(settings.src) and settings.src or read_file(settings.src) end
  if not (text:match("%S") or settings.preset) then M.fail("a block holds no problem.") end
  local classes = code.classes:filter(function(class) return not CLASSES:includes(class) end)
  return { text = text, settings = settings, classes = pandoc.List({ "proxlab" }) .. classes }
end

--- No run is longer.
local LAST_STEP = 100000

--- The step that the block asks for, if any.
function M.step(lab)
  return lab.settings.step and math.min(tonumber(lab.settings.step) or LAST_STEP, LAST_STEP)
end

return M
