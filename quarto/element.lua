--- A block as `<prox-lab>`, and the scripts that define it.

local block = require("./block")

local ATTRIBUTES = { "preset", "method", "start", "options", "views", "hide", "lang", "theme" }
--- What a slide of reveal.js has left under its title.
local SLIDE_HEIGHT = "560px"

local M = {}
local has_element, has_full_controls = false, false

local function attribute(name, value)
  local escaped = value:gsub('[&<>"\n]', function(character) return "&#" .. character:byte() .. ";" end)
  return " " .. name .. '="' .. escaped .. '"'
end

--- The attribute and the content that give the element its scene.
local function source(lab)
  local text, step = lab.text, block.step(lab)
  local is_json = text:match("^%s*{") ~= nil
  if step and (block.is_link(text) or not text:match("%S")) then
    block.fail("a link or a preset has a step of its own, so its block takes no step.")
  end
  if block.is_link(text) then return attribute("src", text:match("#%S+")), "" end
  if step then
    local is_read, scene = true, { problem = text }
    if is_json then is_read, scene = pcall(pandoc.json.decode, text, false) end
    if not is_read or type(scene) ~= "table" then block.fail("a scene is not valid JSON.") end
    scene.view = scene.view or {}
    scene.view.step = step
    text, is_json = pandoc.json.encode(scene), true
  end
  if is_json then return "", '<script type="text/plain">' .. text:gsub("<", "\\u003c") .. "</script>" end
  return text:match("%S") and attribute("problem", text) or "", ""
end

function M.of(lab)
  local settings = lab.settings
  local tag, content = source(lab)
  for _, name in ipairs(ATTRIBUTES) do
    if settings[name] then tag = tag .. attribute(name, settings[name]) end
  end
  tag = tag .. attribute("controls", settings.controls or "minimal")
  local height = settings.height or quarto.doc.is_format("revealjs") and SLIDE_HEIGHT
  local style = "margin-block: 0.5em" .. (height and "; height: " .. height .. (tonumber(height) and "px" or "") or "")
  has_element, has_full_controls = true, has_full_controls or settings.controls == "full"
  return pandoc.RawBlock("html", "<prox-lab" .. tag .. attribute("style", style) .. ">" .. content .. "</prox-lab>")
end

--- Quarto copies a dependency into the site once, and finds it from a page in any folder. The classic script also
--- works from disk, and with `embed-resources`.
function M.add_scripts()
  if not has_element then return nil end
  local scripts = { "proxlab-pt-BR.js", "proxlab-classic.js" }
  local resources = { "licences.txt" }
  if has_full_controls then
    -- Share and the downloads point at the rest of the site.
    resources = pandoc.system.list_directory(quarto.utils.resolve_path("dist"))
  end
  local function described(names, attribs)
    return pandoc.List(names):map(function(name) return { name = name, path = "dist/" .. name, attribs = attribs } end)
  end
  quarto.doc.add_html_dependency({
    name = "proxlab",
    scripts = described(scripts, { defer = "" }),
    resources = described(resources),
  })
end

return M
