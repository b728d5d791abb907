-- Neovim calls every unnamed buffer `file://`, and cannot find a buffer by that URI again.
-- So each gets a server of its own, whose diagnostics can only be that buffer's.

local clients = require("motly.clients")

local unnamed = {}

local namespace = vim.api.nvim_create_namespace("motly.unnamed")
---@type table<integer, integer>
local ids = {}
--- The one that each server was told of.
---@type table<integer, string>
local filetypes = {}

-- Their answers name the buffer by its URI, so Neovim would apply them to a new one.
local features_with_uris = {
  codeActionProvider = "code_action",
  definitionProvider = "goto_definition",
  referencesProvider = "find_references",
  renameProvider = "rename",
  typeDefinitionProvider = "type_definition",
}

---@param client table
local function drop_features_with_uris(client)
  for name, old_name in pairs(features_with_uris) do
    client.server_capabilities[name] = nil
    if vim.fn.has("nvim-0.8") == 0 then
      client.resolved_capabilities[old_name] = false
    end
  end
end

---@param diagnostic table With columns in bytes.
---@return table
local function convert(diagnostic)
  local start, finish = diagnostic.range.start, diagnostic.range["end"]
  return {
    lnum = start.line,
    col = start.character,
    end_lnum = finish.line,
    end_col = finish.character,
    severity = diagnostic.severity,
    message = diagnostic.message,
    source = diagnostic.source,
    code = diagnostic.code,
  }
end

---@param buffer integer
---@param shared table
---@return table
local function config_for(buffer, shared)
  local function show(_, result, context)
    if ids[buffer] == context.client_id then
      vim.diagnostic.set(namespace, buffer, vim.tbl_map(convert, result.diagnostics))
    end
  end
  return vim.tbl_extend("force", shared, {
    name = "motly-unnamed",
    offset_encoding = "utf-8",
    before_init = function(params)
      params.capabilities.general = { positionEncodings = { "utf-8" } }
    end,
    on_init = drop_features_with_uris,
    handlers = { ["textDocument/publishDiagnostics"] = show },
  })
end

---@param buffer integer
---@return integer?
function unnamed.client_id(buffer)
  return ids[buffer]
end

---@param buffer integer
---@param shared table The configuration of the server for named buffers.
function unnamed.attach(buffer, shared)
  if filetypes[buffer] ~= vim.bo[buffer].filetype then
    unnamed.detach(buffer)
  end
  if not clients.running(ids[buffer]) then
    filetypes[buffer] = vim.bo[buffer].filetype
    ids[buffer] = clients.start(config_for(buffer, shared), buffer)
  end
end

---@param buffer integer
function unnamed.detach(buffer)
  local id = ids[buffer]
  if id then
    ids[buffer], filetypes[buffer] = nil, nil
    vim.diagnostic.reset(namespace, buffer)
    clients.stop(id)
  end
end

return unnamed
