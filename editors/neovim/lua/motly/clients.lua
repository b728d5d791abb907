-- Starts, stops and asks a client in the same way in every version of Neovim.

local clients = {}

local TIMEOUT_MS = 5000
--- Neovim counts a client as running until its process has ended.
---@type table<integer, boolean>
local is_stopping = {}

---@param id integer?
---@return table? client
function clients.running(id)
  local client = id and vim.lsp.get_client_by_id(id)
  if client and not is_stopping[id] and not client:is_stopped() then
    return client
  end
end

--- Before 0.11, the diagnostics of a client that has ended stay in a buffer that was read again.
---@param id integer
local function clear_diagnostics(_, _, id)
  vim.schedule(function()
    local namespace = vim.lsp.diagnostic.get_namespace(id)
    for _, buffer in ipairs(vim.tbl_filter(vim.api.nvim_buf_is_loaded, vim.api.nvim_list_bufs())) do
      vim.diagnostic.reset(namespace, buffer)
    end
  end)
end

---@param config table
---@param buffer integer
---@return integer?
function clients.start(config, buffer)
  if vim.fn.has("nvim-0.11") == 0 then
    config.on_exit = clear_diagnostics
  end
  if vim.lsp.start then
    return vim.lsp.start(config, { bufnr = buffer, reuse_client = function() return false end })
  end
  local id = vim.lsp.start_client(config)
  vim.lsp.buf_attach_client(buffer, id)
  return id
end

---@param id integer
function clients.stop(id)
  local client = clients.running(id)
  if not client then
    return
  end
  is_stopping[id] = true
  if vim.fn.has("nvim-0.11") == 1 then
    -- A buffer that stayed attached would go on asking for hints, and show each refusal.
    for _, buffer in ipairs(vim.tbl_keys(client.attached_buffers)) do
      vim.lsp.buf_detach_client(buffer, id)
    end
    client:stop()
  else
    -- Neovim 0.7 fails if one of the buffers is just being wiped out.
    vim.schedule(function() client.stop() end)
  end
end

---@param client table
---@param buffer integer The current one.
function clients.format(client, buffer)
  -- The save itself starts the server if it gives the buffer its name.
  if not vim.wait(TIMEOUT_MS, function() return client.initialized end, 10) then
    return
  elseif vim.lsp.buf.format then
    vim.lsp.buf.format({ id = client.id, bufnr = buffer, timeout_ms = TIMEOUT_MS })
    return
  end
  local params = vim.lsp.util.make_formatting_params()
  local response = client.request_sync("textDocument/formatting", params, TIMEOUT_MS, buffer)
  if response and response.result then
    vim.lsp.util.apply_text_edits(response.result, buffer, client.offset_encoding)
  end
end

return clients
