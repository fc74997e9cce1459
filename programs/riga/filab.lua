--@module FILAB
-- CALL FILAB(LABEL[, UNIT]) gives a tape's first HDR1, and leaves it rewound.

local LABEL_LENGTH = 80

---@param tape jobdeck.File
---@return string? header nil if the tape has no standard labels
local function read_header(tape)
    local label = tape:read()
    if not label or label:sub(1, 4) ~= "VOL1" then
        return nil
    end

    repeat
        label = tape:read()
    until not (label and (label:find("^VOL%d") or label:find("^UVL%d")))
    return label and label:sub(1, 4) == "HDR1" and label or nil
end

---@param label Argument
---@param unit Argument?
return function(label, unit)
    if not label or label.size < LABEL_LENGTH then
        jobdeck.cancel("FILAB needs an argument of 80 characters")
    end

    local tape <close> = jobdeck.open("A31416", {
        unit = unit and unit:bytes():match("%S*") or "SYS011",
        format = "U",
        labels = "none",
        layout = "whole",
    })
    label:set_bytes((" "):rep(LABEL_LENGTH))
    label:set_bytes((read_header(tape) or ""):sub(1, LABEL_LENGTH))
end
