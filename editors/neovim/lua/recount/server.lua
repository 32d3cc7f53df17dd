-- The one `recount lsp` process, behind the differences between Neovim's versions.
local M = {}

local REFRESH = "workspace/codeLens/refresh"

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
---@param events {status: function, refresh: function, attach: function, exit: function}
---@return integer|nil
function M.start(options, events)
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
    -- `:lsp restart` makes a new client from this same table.
    on_init = function(client)
      client_id = client.id
    end,
    on_attach = function(client, buffer)
      events.attach(buffer)
      if options.on_attach then
        options.on_attach(client, buffer)
      end
    end,
    on_exit = vim.schedule_wrap(function(_, _, id)
      if id == client_id then
        events.exit()
      end
    end),
    handlers = {
      ["$/recount/status"] = function(_, status)
        events.status(status)
      end,
      [REFRESH] = function(...)
        events.refresh()
        local built_in = vim.lsp.handlers[REFRESH]
        return built_in and built_in(...) or vim.NIL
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
