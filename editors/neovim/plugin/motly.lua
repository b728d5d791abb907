-- MOTLY for Neovim 0.7 and later: highlighting, `motly lsp`, and format on save.
-- `vim.g.motly_format_on_save = false` turns the last off.

local group = vim.api.nvim_create_augroup("motly", {})

---@type integer?
local client_id

---@param buffer integer
local function highlight(buffer)
  if vim.treesitter.start then
    vim.treesitter.start(buffer, "motly")
    return
  end
  -- Neovim 0.7 knows none of these capture names.
  local groups = vim.treesitter.highlighter.hl_map
  groups["attribute"] = "PreProc"
  groups["keyword.directive"] = "PreProc"
  groups["string.special"] = "Special"
  groups["string.special.symbol"] = "Type"
  vim.treesitter.highlighter.new(vim.treesitter.get_parser(buffer, "motly"))
end

---@param buffer integer
local function attach(buffer)
  -- The server finds each file's configuration itself, so one serves every project.
  local config = { name = "motly", cmd = { "motly", "lsp" } }
  if vim.fn.executable("motly") == 0 then
    vim.notify("motly is not on the PATH, so there are no diagnostics", vim.log.levels.WARN)
  elseif client_id and vim.lsp.get_client_by_id(client_id) then
    vim.lsp.buf_attach_client(buffer, client_id)
  elseif vim.lsp.start then
    client_id = vim.lsp.start(config, { bufnr = buffer })
  else
    client_id = vim.lsp.start_client(config)
    vim.lsp.buf_attach_client(buffer, client_id)
  end
end

local function format()
  if vim.g.motly_format_on_save == false or not client_id then
    return
  elseif vim.lsp.buf.format then
    vim.lsp.buf.format({ id = client_id })
  else
    vim.lsp.buf.formatting_sync()
  end
end

---@param event string|string[]
---@param pattern string|string[]
---@param action fun(buffer: integer)
local function on(event, pattern, action)
  vim.api.nvim_create_autocmd(event, {
    group = group,
    pattern = pattern,
    callback = function(details)
      action(details.buf)
    end,
  })
end

on({ "BufRead", "BufNewFile" }, "*.motly", function(buffer)
  vim.bo[buffer].filetype = "motly"
end)
on("FileType", "motly", function(buffer)
  vim.bo[buffer].commentstring = "# %s"
  highlight(buffer)
  attach(buffer)
end)
on({ "BufRead", "BufNewFile" }, { "*.malloy", "*.malloynb", "*.malloysql", "*.lacl", "*.motion", "*.meld", "*.meld.md" }, attach)
on("BufWritePre", "*.motly", format)
