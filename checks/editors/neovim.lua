-- Runs in a headless Neovim that has opened a file holding `a=1 a=@true`.

local function check()
  local buffer = vim.api.nvim_get_current_buf()
  assert(vim.bo.filetype == "motly", "the file type is not set")
  assert(vim.treesitter.highlighter.active[buffer], "nothing is highlighted")

  local get_query = vim.treesitter.query.get or vim.treesitter.query.get_query
  local root = vim.treesitter.get_parser(buffer, "motly"):parse()[1]:root()
  local highlights = get_query("motly", "highlights")
  local captures = {}
  for id in highlights:iter_captures(root, buffer, 0, -1) do
    table.insert(captures, highlights.captures[id])
  end
  local found = table.concat(captures, " ")
  assert(found == "property operator number property operator boolean", found)
  for _, name in ipairs({ "aerial", "folds", "indents", "injections", "textobjects" }) do
    assert(get_query("motly", name), name)
  end

  assert(vim.wait(60000, function() return #vim.diagnostic.get(buffer) > 0 end), "no diagnostic came")
  local diagnostic = vim.diagnostic.get(buffer)[1]
  assert(diagnostic.message:find("set twice") and diagnostic.col == 4, vim.inspect(diagnostic))

  vim.cmd("write")
  local saved = table.concat(vim.fn.readfile(vim.fn.expand("%")), "\n")
  assert(saved == "a = 1\na = @true", saved)

  vim.api.nvim_buf_set_lines(buffer, 1, 2, true, { "b = '😀'" })
  assert(vim.wait(60000, function() return #vim.diagnostic.get(buffer) == 0 end), "the diagnostic stayed")
end

local passed, failure = pcall(check)
io.stderr:write("\nNeovim: ", passed and "passed" or failure, "\n")
vim.cmd(passed and "qall!" or "cquit")
