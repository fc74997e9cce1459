-- The built-in functions on strings, the clock, and what an ON-unit can learn.
local pli = ...

local byte, char, concat = string.byte, string.char, table.concat
local LONGEST_STRING = 32767

function pli.index(text, sought)
    return sought ~= "" and text:find(sought, 1, true) or 0
end

function pli.verify(text, allowed)
    if allowed == "" then
        return math.min(#text, 1)
    end
    return text:find("[^" .. allowed:gsub("%p", "%%%0") .. "]") or 0
end

-- REPEAT adds this many copies to the first.
function pli.replicate(text, count)
    if #text * (count + 1) > LONGEST_STRING then
        pli.fail("ERROR", 9, "a string would be longer than " .. LONGEST_STRING)
    end
    return text:rep(math.max(count, 0) + 1)
end

function pli.ebcdic_run(code, count)
    return count > 0 and pli.replicate(jobdeck.from_ebcdic(char(code)), count - 1) or ""
end

local function every_character()
    local codes = {}
    for code = 0, 255 do
        codes[code + 1] = char(code)
    end
    return jobdeck.from_ebcdic(concat(codes))
end

function pli.translate(text, replacements, originals)
    local changes = {}

    originals = originals or every_character()
    replacements = pli.fit(replacements, #originals)
    for position = #originals, 1, -1 do
        changes[originals:sub(position, position)] = replacements:sub(position, position)
    end
    return (text:gsub(".", changes))
end

---@param results string the bits for 00, 01, 10 and 11
function pli.bool(first, second, results)
    local length, bits = math.max(#first, #second), {}

    for position = 1, length do
        local case = 1 + (byte(first, position) or 0) % 2 * 2 + (byte(second, position) or 0) % 2
        bits[position] = results:sub(case, case)
    end
    return concat(bits)
end

function pli.compare_bits(first, second)
    local length = math.max(#first, #second)
    return pli.compare(pli.fit_bits(first, length), pli.fit_bits(second, length))
end

---@param layout Layout
---@param storage Storage
function pli.string_of(layout, storage, first)
    local parts = {}
    for index = 1, layout.slots do
        parts[index] = storage[first + index - 1]
    end
    return concat(parts)
end

function pli.set_string(text, layout, storage, first)
    local done = 0
    for slot = first, first + layout.slots - 1 do
        local length = #storage[slot]
        storage[slot], done = text:sub(done + 1, done + length), done + length
    end
end

local function bits_of(character)
    local bits = ""
    for shift = 7, 0, -1 do
        bits = bits .. (byte(character) >> shift & 1)
    end
    return bits
end

local function character_of(bits)
    return char(tonumber(pli.fit_bits(bits, 8), 2))
end

---@param layout Layout
function pli.unspec(value, layout)
    if type(value) == "string" then
        pli.check_is_text(value)
    end

    local bytes = type(value) == "string" and jobdeck.to_ebcdic(value) or pli.image(layout, { value }, 1)
    return (bytes:gsub(".", bits_of))
end

function pli.set_unspec(bits, layout, storage, slot)
    local bytes = bits:gsub("..?.?.?.?.?.?.?", character_of)
    local is_text = layout.kind == "character" or layout.kind == "picture"

    pli.set_image(layout, storage, slot, is_text and jobdeck.from_ebcdic(bytes) or bytes)
end

function pli.date()
    local now = jobdeck.now()
    return ("%02d%02d%02d"):format(now.year % 100, now.month, now.day)
end

function pli.time()
    local now = jobdeck.now()
    return ("%02d%02d%02d%02d0"):format(now.hour, now.minute, now.second, now.hundredths)
end

---@return Condition
local function current()
    return pli.condition or {}
end

function pli.on_code()
    return current().code or 0
end

function pli.on_file()
    return current().file and current().file.name or ""
end

function pli.on_key()
    return current().key or ""
end

function pli.on_source()
    return current().source or ""
end

function pli.on_character()
    return pli.fit(pli.on_source():sub(current().position or 1), 1)
end

local function conversion(name)
    return current().source and current()
        or pli.fail("ERROR", 9, name .. " is assigned to, but no conversion has failed")
end

function pli.set_on_source(text)
    local condition = conversion "ONSOURCE"
    condition.source = pli.fit(text, #condition.source)
end

function pli.set_on_character(text)
    local condition = conversion "ONCHAR"
    condition.source = pli.splice(condition.source, text, " ", condition.position, 1)
end
