-- For `vim.lsp.config` and `vim.lsp.enable`, in Neovim 0.11 and later.

---@type vim.lsp.Config
return {
  cmd = { "motly", "lsp" },
  filetypes = { "motly", "malloy", "lacl", "motion", "meld" },
  -- Unnamed buffers share one URI, so they cannot share a server. The plugin gives each its own.
  root_dir = function(buffer, start)
    if vim.api.nvim_buf_get_name(buffer) ~= "" then
      start()
    end
  end,
  -- The server finds each file's configuration itself, so one serves every project.
  reuse_client = function(client, config)
    return client.name == config.name and not client:is_stopped()
  end,
}
