---@meta
-- What a LUA program sees, for an editor with the Lua language server. lua.md is the manual.
-- luacheck: globals jobdeck, no unused

---@alias jobdeck.Mode "read"|"write"|"append"|"update"
---@alias jobdeck.Control " "|"0"|"-"|"+"|"1"|"2"|"3"|"4"|"5"|"6"|"7"|"8"|"9"|"A"|"B"|"C"

---@class jobdeck.OpenOptions
---@field mode? jobdeck.Mode "read" if left out
---@field unit? string the logical unit, such as "SYS004"
---@field format? string "F", "FB", "V", "VB", "VBS" or "U"; a last "A" for ASA carriage control
---@field length? integer of a record; a variable record's includes its 4-byte descriptor
---@field block? integer
---@field labels? "any"|"standard"|"none"
---@field rewind? "both"|"never"|"open"|"close"
---@field leading_mark? boolean start an unlabelled tape with a tape mark
---@field layout? string which fields are not text, as layouts.md describes
---@field key_length? integer of an indexed sequential file
---@field key_position? integer of the key's first byte, 1 if left out; 0 keeps the key apart
---@field overflow_tracks? integer on each cylinder of a new indexed sequential file

---@class jobdeck.Description
---@field name string
---@field device "reader"|"punch"|"printer"|"console"|"tape"|"disk"
---@field format string empty if unstated
---@field length integer 0 if unstated
---@field block integer 0 if unstated
---@field capacity integer the most bytes that a record can hold
---@field count integer records read or written
---@field records? integer how many a direct or keyed file has
---@field direct? boolean
---@field key_length? integer
---@field key_position? integer
---@field prime? integer this and the rest are the counts of an indexed sequential file
---@field prime_room? integer
---@field cylinder_overflow? integer
---@field full_cylinders? integer
---@field independent_overflow? integer
---@field independent_room? integer

---@class jobdeck.Moment
---@field year integer
---@field month integer
---@field day integer
---@field day_of_year integer
---@field hour integer
---@field minute integer
---@field second integer
---@field hundredths integer

---@class jobdeck.File
local File = {}

---@return string? record nil at the end of the file
function File:read() end

---@return fun(): string?
function File:records() end

---@param record string
function File:write(record) end

---Replaces the record last read from a file opened for update.
---@param record string
function File:rewrite(record) end

---States which fields of the records are not text, from now on.
---@param layout string? nil to state nothing
function File:set_layout(layout) end

---Writes a line to a file with ASA carriage control.
---@param text string
---@param control? jobdeck.Control
function File:print(text, control) end

---@return jobdeck.Description
function File:describe() end

function File:close() end

---@alias jobdeck.Cause "missing"|"duplicate"|"sequence"|"full"
---@alias jobdeck.Key string|integer a number in a direct file, or in a relative or entry-sequenced cluster

---This and the following methods are for keyed files. A direct file has get, start, replace and number.
---@param key jobdeck.Key
---@return string? record
function File:get(key) end

---@param key jobdeck.Key or the first bytes of one
---@param relation? ">="|"="|">"|"<="|"<"
---@return boolean found, string? reason, jobdeck.Cause? cause
function File:start(key, relation) end

---@return string? record nil at the start of the file
function File:previous() end

---@param record string
---@param slot? integer in a relative cluster
---@return boolean added, string? reason, jobdeck.Cause? cause
function File:insert(record, slot) end

---Adds a record after all others.
---@param record string
---@return boolean added, string? reason, jobdeck.Cause? cause
function File:append(record) end

---@param record string
---@param number? integer in a relative or entry-sequenced cluster
---@return boolean found, string? reason, jobdeck.Cause? cause
function File:replace(record, number) end

---@param key jobdeck.Key
---@return boolean found, string? reason, jobdeck.Cause? cause
function File:delete(key) end

---@return integer number the slot or byte address of the record last read or written
function File:number() end

---Says that these bytes of the key are packed or binary.
---@param first? integer
---@param last? integer
function File:binary_key(first, last) end

---@class jobdeck
---@field parameter string the step's PARM, or ""
---@field job_name string
---@field job_id string
---@field step_name string
---@field user string
---@field lines_per_page integer
jobdeck = {}

---@param name string a DLBL or TLBL file name, or a logical unit
---@param options? jobdeck.Mode|jobdeck.OpenOptions
---@return jobdeck.File
function jobdeck.open(name, options) end

---@param name string
---@return boolean
function jobdeck.has_file(name) end

---@return string? card 80 characters, or nil at the end of the data
function jobdeck.read_card() end

---@return fun(): string?
function jobdeck.cards() end

---@param card string
function jobdeck.punch(card) end

---@param text string
---@param control? jobdeck.Control
function jobdeck.print(text, control) end

---Starts a page, and heads each page from then on with the text, the date and the page number.
---@param text string
function jobdeck.heading(text) end

---@param name string such as "A.BOOK"
---@return string[]? cards nil if no source library has the book
function jobdeck.book(name) end

---@return string switches eight of "0" and "1"
function jobdeck.upsi() end

---@param switches string up to eight of "0", "1" and "X"
function jobdeck.set_upsi(switches) end

---@param text string
function jobdeck.say(text) end

---@param question string
---@param default? string
---@return string? reply nil if nobody answers and there is no default
function jobdeck.ask(question, default) end

---@return jobdeck.Moment
function jobdeck.now() end

---@param text string
---@return string
function jobdeck.to_ebcdic(text) end

---@param bytes string
---@return string
function jobdeck.from_ebcdic(bytes) end

---Orders two texts as the site's sorts do, padding the shorter with blanks.
---@param first string
---@param second string
---@return -1|0|1
function jobdeck.compare(first, second) end

---@param code integer 0 to 4095
function jobdeck.set_return_code(code) end

---Ends the program normally.
---@param code? integer
function jobdeck.exit(code) end

---@param reason? string
function jobdeck.cancel(reason) end

---@param code integer|string a user code, or a system code such as "S0C7"
---@param reason? string
function jobdeck.abend(code, reason) end

---Runs another program, in any language or built in.
---@param program string
---@param parameter? string
---@return integer return_code
function jobdeck.call(program, parameter) end

---Gives an OS step a file.
---@param name string "" to have one chosen
---@param ... string a DD statement's operands, for each data set of a concatenation
---@return string name
function jobdeck.allocate(name, ...) end

---@param name string
---@param disposition? "KEEP"|"DELETE"|"CATLG"|"UNCATLG"
function jobdeck.free(name, disposition) end

---Asks for one of the services in services.md. It gives nil and the reason if the answer is no.
---@param name string
---@param ... string|integer
---@return string|true|nil first, string? ...
function jobdeck.service(name, ...) end
