-- Runs in a headless Neovim, in an empty folder. MOTLY_PARSER says whether the parser is installed.

local has_parser = vim.env.MOTLY_PARSER == "yes"
local is_recent = vim.fn.has("nvim-0.11") == 1

---@param what string
---@param condition fun(): any
local function wait_for(what, condition)
  assert(vim.wait(60000, condition), "waited in vain for " .. what)
end

---@param actual any
---@param expected any
local function equal(actual, expected)
  assert(vim.deep_equal(actual, expected), vim.inspect(actual) .. " is not " .. vim.inspect(expected))
end

---@param name string
---@param text string
local function open(name, text)
  local file = assert(io.open(name, "wb"))
  file:write(text)
  file:close()
  vim.cmd("edit " .. vim.fn.fnameescape(name))
end

---@return string
local function save()
  vim.cmd("silent write")
  return table.concat(vim.fn.readfile(vim.api.nvim_buf_get_name(0), "b"), "\n")
end

---@return table
local function first_diagnostic()
  wait_for("a diagnostic", function() return #vim.diagnostic.get(0) > 0 end)
  return vim.diagnostic.get(0)[1]
end

---@type [string, fun()][]
local tests = {}

---@param name string
---@param body fun()
local function test(name, body)
  table.insert(tests, { name, body })
end

test("an empty buffer gets the server when it is named", function()
  vim.api.nvim_buf_set_lines(0, 0, -1, true, { "a = true" })
  vim.cmd("silent write new.motly")
  equal({ vim.bo.filetype, first_diagnostic().code }, { "motly", "bare-boolean" })
end)

test("highlighting", function()
  open("colours.motly", "a=1 b=@true\nh = <<<\n# text\n>>>\n# note\n")
  local buffer = vim.api.nvim_get_current_buf()
  equal(vim.treesitter.highlighter.active[buffer] ~= nil, has_parser)
  if not has_parser then
    local groups = vim.tbl_map(function(place)
      return vim.fn.synIDattr(vim.fn.synID(place[1], place[2], 1), "name")
    end, { { 1, 1 }, { 1, 3 }, { 1, 8 }, { 3, 1 }, { 5, 1 } })
    return equal(groups, { "motlyKey", "motlyNumber", "motlyConstant", "motlyString", "motlyComment" })
  end
  local get_query = vim.treesitter.query.get or vim.treesitter.query.get_query
  local root = vim.treesitter.get_parser(buffer, "motly"):parse()[1]:root()
  local highlights = get_query("motly", "highlights")
  local captures = {}
  for id in highlights:iter_captures(root, buffer, 0, 1) do
    table.insert(captures, highlights.captures[id])
  end
  equal(table.concat(captures, " "), "property operator number property operator boolean")
  for _, name in ipairs({ "aerial", "folds", "indents", "injections", "textobjects" }) do
    assert(get_query("motly", name), name)
  end
end)

test("diagnostics follow edits, and a save formats", function()
  open("a.motly", "a=1 a=@true\n")
  local diagnostic = first_diagnostic()
  assert(diagnostic.message:find("set twice") and diagnostic.col == 4, vim.inspect(diagnostic))
  equal(save(), "a = 1\na = @true\n")
  vim.api.nvim_buf_set_lines(0, 1, 2, true, { "b = '😀'" })
  wait_for("the diagnostic to go", function() return #vim.diagnostic.get(0) == 0 end)
end)

test("a file without a final line break gets exactly one", function()
  for index, text in ipairs({ "a=true", "a = true", "a = true\n  " }) do
    open("unended" .. index .. ".motly", text)
    first_diagnostic()
    equal(save(), "a = true\n")
  end
end)

test("a path may hold brackets", function()
  vim.fn.mkdir("[id]")
  open("[id]/a^b.motly", "a = true\n")
  equal(first_diagnostic().code, "bare-boolean")
end)

test("typing indents, and reindenting spares strings", function()
  open("indent.motly", "")
  vim.cmd('normal ia {\rb = [\r"}"  # ]\r]\r}')
  equal(vim.fn.getline(1, "$"), { "a {", "  b = [", '    "}"  # ]', "  ]", "}" })
  open("strings.motly", 'a {\nh = <<<\n {\n     x\n>>>\ns = """\n [\n"""\nb\n   }\n')
  vim.cmd("silent normal gg=G")
  local expected = { "a {", "  h = <<<", " {", "     x", ">>>", '  s = """', " [", '"""', "  b", "}" }
  equal(vim.fn.getline(1, "$"), expected)
end)

test("the sibling languages are formatted on save", function()
  local meld = '@text   a = "1"\n@run [echo {{b}}]\n'
  for name, text in pairs({
    ["a.lacl"] = "a =   1\na = 2\n",
    ["a.motion"] = "(defvar   a 1)\n(defvar a 2)\n",
    ["a.meld"] = meld,
    ["a.meld.md"] = meld,
  }) do
    open(name, text)
    first_diagnostic()
    local expected = vim.fn.system("motly fmt --stdin-filename " .. name .. " 2> /dev/null", text)
    assert(vim.v.shell_error == 0 and expected ~= text, name .. ": " .. expected)
    equal(save(), expected)
  end
end)

test("Malloy is checked, and saved as it is", function()
  open("a.malloy", "#  shape_mape\nview:   b\n")
  equal({ first_diagnostic().code, save() }, { "misspelt-tag", "#  shape_mape\nview:   b\n" })
end)

---@param lines string[]
---@return integer
local function open_unnamed(lines)
  vim.cmd("enew")
  vim.api.nvim_buf_set_lines(0, 0, -1, true, lines)
  vim.cmd("set filetype=motly")
  return vim.api.nvim_get_current_buf()
end

---@param expected string[]
local function expect_codes(expected)
  wait_for(vim.inspect(expected), function()
    return vim.deep_equal(vim.tbl_map(function(it) return it.code end, vim.diagnostic.get(0)), expected)
  end)
end

---@param name string A name that no file has.
local function try_unnamed_buffers(name)
  local first = open_unnamed({ "s='😀' a=true" })
  equal({ first_diagnostic().code, first_diagnostic().col }, { "bare-boolean", 11 })
  local second = open_unnamed({ "other_key   =   1", "other_key=2" })
  expect_codes({ "duplicate-key" })
  vim.cmd("buffer " .. first)
  local format = vim.lsp.buf.format or vim.lsp.buf.formatting_sync
  format()
  equal(vim.fn.getline(1, "$"), { "s = '😀'", "a = true" })
  equal(vim.fn.getbufline(second, 1, "$"), { "other_key   =   1", "other_key=2" })
  vim.cmd("bwipeout! " .. second)

  vim.api.nvim_buf_set_lines(0, 0, -1, true, { "b=$c" })
  vim.cmd("silent write " .. name)
  equal(vim.fn.readfile(name), { "b = $c" })
  expect_codes({ "unresolved-reference" })
  vim.api.nvim_buf_set_lines(0, 1, 1, true, { "c=true" })
  expect_codes({ "bare-boolean" })
  equal(save(), "b = $c\nc = true\n")
  wait_for("the servers of the unnamed buffers to stop", function()
    return #(vim.lsp.get_clients or vim.lsp.get_active_clients)() == 1
  end)
end

test("unnamed buffers are kept apart, and followed when they are saved", function()
  try_unnamed_buffers("named.motly")
end)

test("an unnamed buffer follows its file type, and a saved one can be read again", function()
  open_unnamed({ "# shape_mape", "view: b" })
  expect_codes({ "syntax-error" })
  vim.cmd("set filetype=malloy")
  expect_codes({ "misspelt-tag" })
  vim.cmd("bwipeout!")

  open_unnamed({ "a = true" })
  vim.cmd("silent write reread.motly")
  vim.api.nvim_buf_set_lines(0, 0, -1, true, { "a = $b" })
  expect_codes({ "unresolved-reference" })
  vim.cmd("silent edit!")
  expect_codes({ "bare-boolean" })
end)

test("a renamed buffer is not mistaken for the next one with its old name", function()
  open("old.motly", "a=true\n")
  first_diagnostic()
  vim.cmd("silent saveas moved.motly")
  local moved = vim.api.nvim_get_current_buf()
  open("old.motly", "long_key   =   $b\n")
  expect_codes({ "unresolved-reference" })
  vim.cmd("buffer " .. moved)
  vim.api.nvim_buf_set_lines(0, 1, 1, true, { "a=1" })
  wait_for("the new line's diagnostic", function() return #vim.diagnostic.get(0) == 2 end)
  equal(save(), "a = true\na = 1\n")
  vim.cmd("bwipeout")
  open("after.motly", "a=true\n")
  expect_codes({ "bare-boolean" })
end)

test("a rename reaches a closed layer that has a byte-order mark", function()
  vim.fn.mkdir("stack")
  vim.fn.writefile({ 'stacks.app.layers = ["base.motly", "top.motly"]' }, "stack/motly-config.motly")
  vim.fn.writefile({ "\239\187\191port = 2000" }, "stack/base.motly")
  open("stack/top.motly", "port = true\n")
  first_diagnostic()
  vim.lsp.buf.rename("listen")
  wait_for("the rename", function() return vim.fn.getline(1) == "listen = true" end)
  equal(vim.fn.getbufline("stack/base.motly", 1), { "listen = 2000" })
end)

test("a rename reaches the schema, and an edit reaches a closed layer", function()
  vim.fn.mkdir("typed")
  local config = 'stacks.app { layers = ["base.motly", "top.motly"]  schema = "s.motly" }'
  vim.fn.writefile({ config }, "typed/motly-config.motly")
  vim.fn.writefile({ "OPTIONAL { size = any  alias = any  other = any }" }, "typed/s.motly")
  vim.fn.writefile({ "alias = $other" }, "typed/top.motly")
  open("typed/base.motly", "size = true\nother = 1\n")
  first_diagnostic()
  vim.lsp.buf.rename("width")
  wait_for("the rename", function() return vim.fn.getline(1) == "width = true" end)
  equal(vim.fn.getbufline("typed/s.motly", 1), { "OPTIONAL { width = any  alias = any  other = any }" })
  vim.api.nvim_buf_set_lines(0, 1, 2, true, {})
  wait_for("the closed layer's diagnostic", function()
    local top = vim.fn.bufnr("typed/top.motly")
    return top > 0 and #vim.diagnostic.get(top) > 0
  end)
end)

test("the wrong line endings get a warning until they are switched", function()
  vim.fn.mkdir("dos")
  vim.fn.writefile({ "format.line_ending = crlf" }, "dos/motly-config.motly")
  open("dos/a.motly", "a=1\n")
  expect_codes({ "unformatted" })
  vim.bo.fileformat = "dos"
  equal(save(), "a = 1\r\n")
  expect_codes({})
end)

test("`gq` wraps a comment in Malloy", function()
  open("wrapped.malloy", "// one two three four\n# shape_mape\nview: b\n")
  first_diagnostic()
  vim.bo.textwidth = 12
  vim.cmd("normal! gggqq")
  equal(vim.fn.getline(1), "// one two")
end)

if is_recent then
  test("a finding's explanation opens", function()
    open("explained.motly", "a = true\n")
    first_diagnostic()
    vim.api.nvim_win_set_cursor(0, { 1, 5 })
    vim.lsp.buf.code_action({ apply = true, filter = function(action) return action.title:find("^Explain") end })
    wait_for("the page", function() return vim.fn.getline(1) == "## bare-boolean" end)
  end)

  test("`vim.lsp.enable` shares the one server, which gives hints", function()
    equal(vim.lsp.config.motly.cmd, { "motly", "lsp" })
    vim.lsp.enable("motly")
    open("hints.motly", "a = 5\nb = $a\n")
    vim.lsp.inlay_hint.enable()
    wait_for("a hint", function() return #vim.lsp.inlay_hint.get({ bufnr = 0 }) > 0 end)
    equal(vim.lsp.inlay_hint.get({ bufnr = 0 })[1].inlay_hint.label, "→ 5")
    equal(#vim.lsp.get_clients({ name = "motly" }), 1)
  end)

  test("`vim.lsp.enable` leaves unnamed buffers to the plugin", function()
    try_unnamed_buffers("enabled.motly")
  end)
end

local failures = 0
for _, entry in ipairs(tests) do
  vim.v.errmsg = ""
  local passed, failure = pcall(function()
    entry[2]()
    equal(vim.v.errmsg, "")
  end)
  if not passed then
    failures = failures + 1
    io.stderr:write("\n", entry[1], ": ", failure, "\n")
  end
end
io.stderr:write(("\nNeovim: %d passed, %d failed\n"):format(#tests - failures, failures))
vim.cmd(failures == 0 and "qall!" or "cquit")
