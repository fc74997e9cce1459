-- Adds a card to the file F, in one of several ways. The parameter is the
-- way, the card's number, and perhaps the operands with which to allocate F.
-- Each way dawdles where another writer could do harm.
local action, number, operands = jobdeck.parameter:match("(%S+) (%d+) ?(.*)")
local card = ("%-72s%08d"):format("CARD " .. number, number)
local cards = {mode = "write", format = "FB", length = 80}

local function dawdle()
  for _ = 1, 1000000 do end
end

local function read(name, options)
  local file <close> = jobdeck.open(name, options)
  local records = {}
  for record in file:records() do records[#records + 1] = record end
  return records
end

local function write(name, options, records)
  local file <close> = jobdeck.open(name, options)
  table.sort(records, function(a, b) return a:sub(73) < b:sub(73) end)
  for _, record in ipairs(records) do file:write(record) end
  dawdle()
end

local function with_card(records)
  records[#records + 1] = card
  dawdle()
  return records
end

if operands ~= "" then jobdeck.allocate("F", operands) end

if action == "append" then
  write("F", {mode = "append", format = "FB", length = 80}, {card})
elseif action == "rewrite" then
  write("F", cards, with_card(read("F", "read")))
elseif action == "replace" then
  write("F", cards, {card})
elseif action == "insert" then
  local file <close> = jobdeck.open("F", "update")
  assert(file:insert(card))
  dawdle()
elseif action == "unload" then
  cards.unit = "SYS001"
  write("IJSYS01", cards, with_card(read("F", "read")))
elseif action == "reload" then
  write("F", cards, read("IJSYS01", {unit = "SYS001"}))
end
