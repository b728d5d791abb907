-- Runs one `motly lsp` for all named buffers, and keeps it in step with their names.

local clients = require("motly.clients")
local unnamed = require("motly.unnamed")

local server = {}

-- Before 0.11, a buffer that is detached and attached again sends each edit twice, and a renamed
-- one is closed under its old name. There a new server takes over instead.
local can_reattach = vim.fn.has("nvim-0.11") == 1

local has_warned = false
---@type integer?
local started_id
--- The buffers that have had another name while they were attached.
---@type table<integer, boolean>
local renamed = {}

---@return table? client
local function shared_client()
  -- `vim.lsp.enable` may have started it.
  for _, client in ipairs(vim.lsp.get_clients and vim.lsp.get_clients({ name = "motly" }) or {}) do
    if clients.running(client.id) then
      return client
    end
  end
  return clients.running(started_id)
end

---@param buffer integer
---@return table? client
local function shared_client_of(buffer)
  local client = shared_client()
  if client and vim.lsp.buf_is_attached(buffer, client.id) then
    return client
  end
end

---@return table? config Nothing if the program is missing.
local function usable_config()
  local config = vim.deepcopy(vim.lsp.config and vim.lsp.config.motly or { name = "motly", cmd = { "motly", "lsp" } })
  if type(config.root_dir) == "function" then
    config.root_dir = nil
  end
  if type(config.cmd) ~= "table" or vim.fn.executable(config.cmd[1]) == 1 then
    return config
  elseif not has_warned then
    has_warned = true
    vim.notify(config.cmd[1] .. " is not on the PATH, so there are no diagnostics", vim.log.levels.WARN)
  end
end

--- Neovim hands `gq` to a server that can format, and this one formats no Malloy.
---@param buffer integer
local function keep_own_formatting(buffer)
  local is_malloy = vim.bo[buffer].filetype == "malloy" or vim.api.nvim_buf_get_name(buffer):match("%.malloy%a*$")
  if is_malloy and vim.bo[buffer].formatexpr == "" then
    -- An expression that is not zero leaves the work to Neovim.
    vim.bo[buffer].formatexpr = "1"
  end
end

---@param buffer integer
function server.attach(buffer)
  if vim.bo[buffer].buftype ~= "" then
    return
  end
  keep_own_formatting(buffer)
  local is_named = vim.api.nvim_buf_get_name(buffer) ~= ""
  local client = shared_client()
  if is_named and client then
    vim.lsp.buf_attach_client(buffer, client.id)
  else
    local config = usable_config()
    if config and is_named then
      started_id = clients.start(config, buffer)
    elseif config then
      unnamed.attach(buffer, config)
    end
  end
  if is_named then
    unnamed.detach(buffer)
  end
end

local function restart()
  local client = shared_client()
  if client then
    local buffers = vim.lsp.get_buffers_by_client_id(client.id)
    clients.stop(client.id)
    for _, buffer in ipairs(vim.tbl_filter(vim.api.nvim_buf_is_loaded, buffers)) do
      server.attach(buffer)
    end
  end
end

---@param buffer integer
function server.before_rename(buffer)
  local client = shared_client_of(buffer)
  if client then
    renamed[buffer] = true
    if can_reattach then
      vim.lsp.buf_detach_client(buffer, client.id)
    end
  end
end

---@param buffer integer
function server.after_rename(buffer)
  if renamed[buffer] and not can_reattach then
    restart()
  elseif renamed[buffer] then
    renamed[buffer] = nil
    server.attach(buffer)
  end
  server.follow_first_name(buffer)
end

--- `:write name` names a buffer without the events of a rename.
---@param buffer integer
function server.follow_first_name(buffer)
  if unnamed.client_id(buffer) and vim.api.nvim_buf_get_name(buffer) ~= "" then
    renamed[buffer] = not can_reattach
    server.attach(buffer)
  end
end

---@param buffer integer
function server.unload(buffer)
  unnamed.detach(buffer)
  if renamed[buffer] and vim.v.exiting == vim.NIL then
    vim.schedule(restart)
  end
  renamed[buffer] = nil
end

---@param buffer integer
function server.format(buffer)
  local client = clients.running(unnamed.client_id(buffer)) or shared_client_of(buffer)
  if client then
    clients.format(client, buffer)
  end
end

return server
