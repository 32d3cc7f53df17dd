local lenses = require("recount.lenses")
local server = require("recount.server")

local M = {}

---@type {cmd: string, lenses: boolean, settings: table, on_attach: function|nil}
M.options = { cmd = "recount", lenses = true, settings = {} }

--- Per buffer: the version of its last edit, and the server's status for that text once it has come.
---@type table<integer, {version: integer, status: table|nil}>
local buffers = {}

---@param options table|nil
function M.setup(options)
  M.options = vim.tbl_extend("force", M.options, options or {})
  server.configure(M.options.settings)
end

local function announce()
  vim.cmd("redrawstatus!")
  vim.api.nvim_exec_autocmds("User", { pattern = "RecountStatus", modeline = false })
end

---@param status {uri: string, version: integer, text: string}
local function receive_status(status)
  local buffer = vim.uri_to_bufnr(status.uri)
  local state = buffers[buffer]
  if state == nil or status.version < state.version then
    return
  end
  state.status = status
  if M.options.lenses then
    lenses.refresh(buffer)
  end
  announce()
end

local function forget_counts()
  for buffer, state in pairs(buffers) do
    state.status = { text = "recount stopped" }
    lenses.clear(buffer)
  end
  announce()
end

--- A new client may number the versions anew.
local function expect_status(buffer)
  local state = buffers[buffer]
  if state then
    state.version, state.status = 0, nil
    announce()
  end
end

---@param buffer integer
local function watch(buffer)
  local state = { version = 0 }
  buffers[buffer] = state
  local function outdate(version)
    if state.status then
      vim.schedule(announce)
    end
    state.version, state.status = version, nil
    lenses.clear(buffer)
  end
  vim.api.nvim_buf_attach(buffer, false, {
    on_lines = function(_, _, version)
      outdate(version)
    end,
    on_reload = function()
      outdate(0)
    end,
    on_detach = function()
      outdate(0)
      buffers[buffer] = nil
    end,
  })
end

--- Starts counting in a buffer. The plug-in calls it for its own file types.
---@param buffer integer
function M.attach(buffer)
  if not vim.api.nvim_buf_is_loaded(buffer) or vim.api.nvim_buf_get_name(buffer) == "" then
    return
  end
  local client = server.start(M.options, {
    status = receive_status,
    refresh = lenses.ask_again,
    attach = expect_status,
    exit = forget_counts,
  })
  if client == nil then
    return
  end
  if buffers[buffer] == nil then
    watch(buffer)
  end
  if vim.bo[buffer].omnifunc == "" then
    vim.bo[buffer].omnifunc = "v:lua.vim.lsp.omnifunc"
  end
  vim.lsp.buf_attach_client(buffer, client)
end

--- The count of a buffer, such as "96 solutions", for a status line; "" if it holds no formula.
---@param buffer integer|nil the current one by default
---@return string
function M.status(buffer)
  -- Status-line plug-ins pass an object of their own.
  if type(buffer) ~= "number" or buffer == 0 then
    buffer = vim.api.nvim_get_current_buf()
  end
  local state = buffers[buffer]
  return state and (state.status and state.status.text or "counting…") or ""
end

--- Shows a random solution of the current buffer in a floating window.
function M.sample()
  local buffer = vim.api.nvim_get_current_buf()
  local command = { command = "recount.sample", arguments = { vim.uri_from_bufnr(buffer), { quiet = true } } }
  local function show(failure, sample)
    if failure then
      vim.notify(failure.message, vim.log.levels.WARN)
    else
      local lines = vim.split(sample.text, "\n", { trimempty = true })
      vim.lsp.util.open_floating_preview(lines, "", { border = "rounded", focus_id = "recount" })
    end
  end
  if buffers[buffer] == nil or not server.request(buffer, "workspace/executeCommand", command, show) then
    vim.notify("recount is not running in this buffer; see :checkhealth recount", vim.log.levels.WARN)
  end
end

return M
