-- Runs one `motly lsp` for all buffers.

local server = {}

local has_warned = false
---@type integer?
local started_id

---@return integer?
local function running_id()
  if vim.lsp.get_clients then
    local client = vim.lsp.get_clients({ name = "motly" })[1]
    if client then
      return client.id
    end
  end
  return started_id and vim.lsp.get_client_by_id(started_id) and started_id
end

---@param buffer integer
function server.attach(buffer)
  local config = vim.lsp.config and vim.lsp.config.motly or { name = "motly", cmd = { "motly", "lsp" } }
  local id = running_id()
  if vim.bo[buffer].buftype ~= "" then
    return
  elseif id then
    vim.lsp.buf_attach_client(buffer, id)
  elseif type(config.cmd) == "table" and vim.fn.executable(config.cmd[1]) == 0 then
    if not has_warned then
      has_warned = true
      vim.notify(config.cmd[1] .. " is not on the PATH, so there are no diagnostics", vim.log.levels.WARN)
    end
  elseif vim.lsp.start then
    started_id = vim.lsp.start(config, { bufnr = buffer })
  else
    started_id = vim.lsp.start_client(config)
    vim.lsp.buf_attach_client(buffer, started_id)
  end
end

---@param buffer integer
function server.format(buffer)
  local id = running_id()
  local client = id and vim.lsp.buf_is_attached(buffer, id) and vim.lsp.get_client_by_id(id)
  if not (client and client.initialized) then
    return
  elseif vim.lsp.buf.format then
    vim.lsp.buf.format({ id = id, bufnr = buffer, timeout_ms = 5000 })
  else
    vim.lsp.buf.formatting_sync(nil, 5000)
  end
end

return server
