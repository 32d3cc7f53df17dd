-- The one `recount lsp` process, behind the differences between Neovim's versions.
local M = {}

---@type integer|nil
local client_id

---@return table|nil
function M.client()
  return client_id and vim.lsp.get_client_by_id(client_id)
end

local function call(method, ...)
  local client = M.client()
  if client == nil then
    return false
  elseif vim.fn.has("nvim-0.11") == 1 then
    return client[method](client, ...)
  end
  return client[method](...)
end

---@param command string
---@return string
function M.program(command)
  return (command:gsub("^~/", function()
    return vim.fn.expand("~") .. "/"
  end))
end

--- Returns the id of the client, which is started if need be; nil if the program is missing.
---@param options table
---@param on_status function
---@param on_exit function
---@return integer|nil
function M.start(options, on_status, on_exit)
  if M.client() then
    return client_id
  end
  local program = M.program(options.cmd)
  if vim.fn.executable(program) == 0 then
    local advice = 'install it, or call require("recount").setup({ cmd = "/path/to/recount" })'
    vim.notify_once(("recount: %q was not found; %s"):format(program, advice), vim.log.levels.WARN)
    return nil
  end
  local config = {
    name = "recount",
    cmd = { program, "lsp" },
    init_options = { recount = options.settings },
    settings = { recount = options.settings },
    flags = { debounce_text_changes = 30 },
    on_attach = options.on_attach,
    on_exit = vim.schedule_wrap(on_exit),
    handlers = {
      ["$/recount/status"] = function(_, status)
        on_status(status)
      end,
    },
  }
  client_id = vim.fn.has("nvim-0.11") == 1 and vim.lsp.start(config, { attach = false })
    or vim.lsp.start_client(config)
  return client_id
end

---@param settings table
function M.configure(settings)
  call("notify", "workspace/didChangeConfiguration", { settings = { recount = settings } })
end

---@return integer|nil the request's id, if it was sent
function M.request(buffer, method, parameters, handler)
  local sent, id = call("request", method, parameters, handler, buffer)
  return sent and id or nil
end

---@param id integer
function M.cancel(id)
  call("cancel_request", id)
end

return M
