vim.bo.commentstring = "# %s"
vim.bo.comments = ":#"
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.bo.softtabstop = 2
vim.b.undo_ftplugin = "setlocal commentstring< comments< expandtab< shiftwidth< softtabstop<"

local function highlight_with_parser()
  if vim.treesitter.start then
    vim.treesitter.start(0, "motly")
    return
  end
  -- Neovim 0.7 knows none of these capture names.
  local groups = vim.treesitter.highlighter.hl_map
  groups["attribute"] = "PreProc"
  groups["keyword.directive"] = "PreProc"
  groups["string.special"] = "Special"
  groups["string.special.symbol"] = "Type"
  vim.treesitter.highlighter.new(vim.treesitter.get_parser(0, "motly"))
end

-- A plugin manager compiles no parser. Then syntax/motly.vim does the highlighting.
if #vim.api.nvim_get_runtime_file("parser/motly.*", false) > 0 then
  highlight_with_parser()
end
