-- MOTLY for Neovim 0.7 and later: file types, `motly lsp`, and format on save.
-- `vim.g.motly_format_on_save = false` turns the last off.

local group = vim.api.nvim_create_augroup("motly", {})
local filetypes = { motly = "motly", malloy = "malloy", lacl = "lacl", motion = "motion", meld = "meld" }
local named = { "BufRead", "BufNewFile", "BufFilePost", "BufWritePost" }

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

---@param buffer integer
local function attach(buffer)
  require("motly.server").attach(buffer)
end

--- For the events of all buffers. Until one has needed the server, there is nothing to do.
---@param name string
---@return fun(buffer: integer)
local function if_in_use(name)
  return function(buffer)
    if package.loaded["motly.server"] then
      require("motly.server")[name](buffer)
    end
  end
end

on("BufFilePre", "*", if_in_use("before_rename"))
on("BufFilePost", "*", if_in_use("after_rename"))
on({ "BufWritePre", "BufReadPost", "FileReadPost" }, "*", if_in_use("follow_first_name"))
on("BufUnload", "*", if_in_use("unload"))

if vim.fn.has("nvim-0.8") == 1 then
  vim.filetype.add({ extension = filetypes })
else
  -- Neovim 0.7 ignores `vim.filetype.add` unless it is told otherwise.
  for extension, filetype in pairs(filetypes) do
    on(named, "*." .. extension, function(buffer)
      if vim.bo[buffer].filetype ~= filetype then
        vim.bo[buffer].filetype = filetype
      end
    end)
  end
end

on("FileType", vim.tbl_values(filetypes), attach)
-- Their file types are left to Markdown and SQL plugins.
on(named, { "*.malloynb", "*.malloysql", "*.meld.md" }, attach)
on("BufWritePre", "*", function(buffer)
  local filetype = vim.bo[buffer].filetype
  local is_formatted = filetypes[filetype] and filetype ~= "malloy"
  local is_meld = vim.endswith(vim.api.nvim_buf_get_name(buffer), ".meld.md")
  if vim.g.motly_format_on_save ~= false and (is_formatted or is_meld) then
    require("motly.server").format(buffer)
  end
end)
