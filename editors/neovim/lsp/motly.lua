-- For `vim.lsp.config` and `vim.lsp.enable`, in Neovim 0.11 and later.

---@type vim.lsp.Config
return {
  cmd = { "motly", "lsp" },
  filetypes = { "motly", "malloy", "lacl", "motion", "meld" },
  -- The server finds each file's configuration itself, so one serves every project.
  reuse_client = function(client, config)
    return client.name == config.name and not client:is_stopped()
  end,
}
