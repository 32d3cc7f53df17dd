-- :checkhealth recount
local server = require("recount.server")

local M = {}

local function report(kind, ...)
  local health = vim.health or require("health")
  local write = health[kind] or health["report_" .. kind]
  write(...)
end

function M.check()
  report("start", "recount")
  local program = server.program(require("recount").options.cmd)
  if vim.fn.executable(program) == 0 then
    report("error", ("%q was not found"):format(program), {
      "Install recount and put it on the PATH",
      'Or call require("recount").setup({ cmd = "/path/to/recount" })',
    })
    return
  end
  local version = vim.trim(vim.fn.system({ program, "--version" }))
  if vim.v.shell_error ~= 0 or not vim.startswith(version, "recount") then
    report("error", ("%s does not run as recount: %s"):format(program, version))
    return
  end
  report("ok", ("%s is %s"):format(vim.fn.exepath(program), version))
  if server.client() then
    report("ok", "the language server is running")
  else
    report("info", "the language server starts with the first feature model, formula or .recount file")
  end
end

return M
