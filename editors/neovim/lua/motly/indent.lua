-- Indents by the depth of the brackets. It needs no parser, so it works on half-typed text.

local indent = {}

local depth_changes = { ["{"] = 1, ["["] = 1, ["}"] = -1, ["]"] = -1 }

---@param line string
---@param at integer
---@param closer string
---@return integer? after The place after the string's end, if that is on this line.
local function string_end(line, at, closer)
  while at <= #line do
    if line:sub(at, at + #closer - 1) == closer then
      return at + #closer
    end
    at = at + ((line:sub(at, at) == "\\" and closer ~= ">>>") and 2 or 1)
  end
end

---@param line string
---@param depth integer
---@param closer string? What ends the string in which the line starts. "line" is a line of `>>>`.
---@return integer depth
---@return string? closer
local function scan(line, depth, closer)
  if closer == "line" then
    return depth, not line:match("^%s*>>>%s*$") and closer or nil
  end
  local at = 1
  while true do
    if closer then
      at = string_end(line, at, closer)
      if not at then
        return depth, #closer == 3 and closer or nil
      end
    end
    at = line:find("[%[%]{}#<\"'`]", at)
    local mark, three = at and line:sub(at, at), at and line:sub(at, at + 2)
    if not at or mark == "#" then
      return depth, nil
    elseif line:match("^<<<%s*$", at) then
      return depth, "line"
    elseif three == "<<<" or three == '"""' or three == "'''" then
      closer, at = three == "<<<" and ">>>" or three, at + 3
    else
      closer, at = mark:match("[\"'`]"), at + 1
      depth = math.max(0, depth + (depth_changes[mark] or 0))
    end
  end
end

---@param number integer
---@return integer columns -1 inside a string, whose white space is part of its value.
function indent.of_line(number)
  local depth, closer = 0, nil
  for _, line in ipairs(vim.api.nvim_buf_get_lines(0, 0, number - 1, false)) do
    depth, closer = scan(line, depth, closer)
  end
  if closer then
    return -1
  end
  local closes = vim.fn.getline(number):match("^%s*[%]}]")
  return math.max(0, depth - (closes and 1 or 0)) * vim.fn.shiftwidth()
end

return indent
