-- Shows code lenses at the ends of their lines. Neovim's own vim.lsp.codelens resolves every lens of a
-- file, which here is one count each; this resolves only those in view, and drops them all on an edit.
local server = require("recount.server")

local M = {}

local namespace = vim.api.nvim_create_namespace("recount")
local CONTENT_MODIFIED = -32801
local PENDING = "counting…"

--- Per buffer, for its present text: the lenses, and by lens the request that is resolving it and its mark.
---@type table<integer, {lenses: table[], resolving: table<table, integer>, marks: table<table, integer>}>
local buffers = {}

local function draw(buffer, lens)
  local line = lens.range.start.line
  if lens.command.title ~= "" and line < vim.api.nvim_buf_line_count(buffer) then
    local text = { { "  " .. lens.command.title, "RecountLens" } }
    local marks = buffers[buffer].marks
    local mark = { id = marks[lens], virt_text = text, hl_mode = "combine" }
    marks[lens] = vim.api.nvim_buf_set_extmark(buffer, namespace, line, 0, mark)
  end
end

---@return fun(line: integer): boolean
local function view_of(buffer)
  local views = vim.tbl_map(function(window)
    return { top = vim.fn.line("w0", window) - 1, bottom = vim.fn.line("w$", window) - 1 }
  end, vim.fn.win_findbuf(buffer))
  return function(line)
    for _, view in ipairs(views) do
      if view.top <= line and line <= view.bottom then
        return true
      end
    end
    return false
  end
end

local function resolve(buffer, state, lens)
  local id
  id = server.request(buffer, "codeLens/resolve", lens, function(failure, resolved)
    if buffers[buffer] ~= state or state.resolving[lens] ~= id then
      return
    end
    state.resolving[lens] = nil
    if not failure then
      lens.command = resolved.command
      draw(buffer, lens)
    elseif failure.code == CONTENT_MODIFIED then
      M.refresh(buffer)
    end
  end)
  state.resolving[lens] = id
end

local function resolve_in_view(buffer)
  local state, in_view = buffers[buffer], view_of(buffer)
  for _, lens in ipairs(state.lenses) do
    local wanted = not lens.command and in_view(lens.range.start.line)
    if wanted and not state.resolving[lens] then
      resolve(buffer, state, lens)
    elseif not wanted and state.resolving[lens] then
      server.cancel(state.resolving[lens])
      state.resolving[lens] = nil
    end
  end
end

---@param buffer integer
function M.clear(buffer)
  buffers[buffer] = nil
  if vim.api.nvim_buf_is_valid(buffer) then
    vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  end
end

---@param buffer integer
function M.refresh(buffer)
  local state = { lenses = {}, resolving = {}, marks = {} }
  M.clear(buffer)
  buffers[buffer] = state
  local document = { textDocument = { uri = vim.uri_from_bufnr(buffer) } }
  server.request(buffer, "textDocument/codeLens", document, function(_, lenses)
    if buffers[buffer] ~= state then
      return
    end
    state.lenses = lenses or {}
    for _, lens in ipairs(state.lenses) do
      if lens.command then
        draw(buffer, lens)
      end
    end
    resolve_in_view(buffer)
  end)
end

--- The server answers a slow lens with a placeholder, and says when it has more.
function M.ask_again()
  for buffer, state in pairs(buffers) do
    for _, lens in ipairs(state.lenses) do
      if lens.command and lens.command.title == PENDING then
        lens.command = nil
      end
    end
    resolve_in_view(buffer)
  end
end

vim.cmd("highlight default link RecountLens Comment")
vim.api.nvim_create_autocmd({ "WinScrolled", "BufWinEnter", "CursorHold", "VimResized" }, {
  group = vim.api.nvim_create_augroup("recount_lenses", {}),
  callback = function()
    for buffer in pairs(buffers) do
      resolve_in_view(buffer)
    end
  end,
})

return M
