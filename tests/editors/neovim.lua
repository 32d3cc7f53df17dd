-- An init.lua as the README gives it, and then a user's steps. What is checked is the screen.
vim.opt.runtimepath:append(os.getenv("EDITORS") .. "/neovim")
vim.o.statusline = "%f %m%=%{v:lua.require'recount'.status()}  %l:%c"
vim.diagnostic.config({ virtual_text = true })

local steps

local function pause()
  vim.defer_fn(function()
    assert(coroutine.resume(steps))
  end, 20)
  coroutine.yield()
end

local function screen()
  vim.cmd("redraw")
  local rows = {}
  for row = 1, vim.o.lines do
    rows[row] = ""
    for column = 1, vim.o.columns do
      rows[row] = rows[row] .. vim.fn.screenstring(row, column)
    end
  end
  -- screenstring() does not see floating windows.
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= "" then
      local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true)
      table.insert(rows, "float: " .. table.concat(lines, "/"))
    end
  end
  return table.concat(rows, "\n")
end

local function see(pattern, retry)
  local deadline = os.time() + 60
  while not screen():find(pattern) do
    assert(os.time() < deadline, "never saw " .. pattern .. " in\n" .. screen())
    if retry then
      retry()
    end
    pause()
  end
end

local function feature_model()
  -- Of 8 cars, 2 have a radio and no screen.
  see("car.uvl +6 solutions")
  see("Car +6 solutions %(exact%)")
  see("Radio => Screen +removes 25.0%% %(8 → 6%)")

  vim.api.nvim_input("GoGröße | Radio<Esc>")
  see("car.uvl %[%+%] +4 solutions")
  see("Größe | Radio +removes 33.3%% %(6 → 4%)")

  vim.api.nvim_buf_set_lines(0, -1, -1, true, { "    Screen =>" })
  pause()
  assert(not screen():find("removes") and not screen():find("solutions"), "a stale number is shown")
  see("no count")
  vim.api.nvim_input("GA !Radio<Esc>")
  see("Dead feature: no solution has Radio")
  see("car.uvl %[%+%] +2 solutions")

  local hovered = vim.lsp.util.make_position_params(0, "utf-16")
  hovered.position = { line = 4, character = 14 }
  see("Screen: selected in 50.0%% of the solutions", function()
    -- Otherwise a second answer would move the cursor into the first one's window.
    vim.lsp.buf_request(0, "textDocument/hover", hovered, function(_, hover)
      vim.lsp.util.open_floating_preview({ hover.contents.value }, "", {})
    end)
  end)
  vim.api.nvim_input("gg:RecountSample<CR>")
  see("float: Car/.*  Größe")
  vim.api.nvim_input("5Go<Tab>optional<CR><Tab>Touch<Esc>")
  see("car.uvl %[%+%] +3 solutions")
  assert(vim.fn.getline(7) == (" "):rep(20) .. "Touch", "the new line is not indented like the file")
end

local function imports()
  vim.cmd("hide edit bike.uvl")
  see("bike.uvl +5 solutions") -- of 3 * 2, one has a disc and no bell
  see("Redundant: this follows")
  vim.ui.select = function(actions, _, choose)
    choose(actions[1], 1)
  end
  vim.cmd("10")
  vim.lsp.buf.code_action({ only = { "quickfix" }, context = { only = { "quickfix" }, diagnostics = {} } })
  see("bike.uvl %[%+%] +5 solutions")
  assert(vim.fn.getline("$") == "    b.Disc => Bell", "the redundant constraint is still there")

  vim.cmd("split parts/Brakes.uvl")
  see("Brakes.uvl +2 solutions")
  vim.api.nvim_input("GoDrum<Esc>")
  see("bike.uvl %[%+%] +7 solutions")
  vim.cmd("hide")
  vim.cmd("hide edit lamp.xml")
  see("lamp.xml +7 solutions")
  vim.cmd("edit pom.xml")
  pause()
  assert(require("recount").status() == "", "other XML was taken for a feature model")
end

local function slow_counts()
  vim.cmd("edit slow/figure.cnf")
  see("\n%W*1 0 +timed out")
  vim.cmd("edit slow/count.cnf")
  see("count.cnf +counting…")
  see("count.cnf +count timed out")
end

local function restart()
  vim.cmd("hide edit bike.uvl")
  local before = require("recount.server").client().id
  local deadline = os.time() + 60
  vim.cmd("lsp restart")
  while (require("recount.server").client() or { id = before }).id == before do
    assert(os.time() < deadline, "the plug-in has no new client")
    pause()
  end
  see("bike.uvl %[%+%] +7 solutions")
  vim.api.nvim_input("GoBell<Esc>")
  see("bike.uvl %[%+%] +4 solutions")
  see("Bell +removes 42.9%%")
end

local function other_files()
  local resolved = 0
  local server = require("recount.server")
  local request = server.request
  server.request = function(buffer, method, ...)
    resolved = resolved + (method == "codeLens/resolve" and 1 or 0)
    return request(buffer, method, ...)
  end
  vim.cmd("hide edit pairs.cnf")
  see("pairs.cnf +2.656 × 10^95 solutions") -- 3^200
  see("21 22 0 +removes 25.0%%")
  vim.api.nvim_input("G")
  see("399 400 0 +removes 25.0%%")
  assert(resolved < 150, "lenses out of view were resolved")

  vim.cmd("edit steps.recount")
  see("count +7 solutions %(exact%)")
  vim.cmd("edit my.cnf")
  assert(vim.bo.filetype ~= "dimacs", "MySQL's settings were taken for a formula")

  vim.cmd("checkhealth recount")
  see("OK:? the language server is running")
  require("recount").setup({ cmd = "no-such-recount" })
  vim.cmd("checkhealth recount")
  see('"no%-such%-recount" was not found')
end

steps = coroutine.create(function()
  local passed, failure = xpcall(function()
    feature_model()
    imports()
    slow_counts()
    if vim.fn.exists(":lsp") == 2 then
      restart()
    end
    other_files()
  end, debug.traceback)
  vim.fn.writefile(vim.split(passed and "passed" or failure, "\n"), "verdict", "b")
  vim.cmd("qall!")
end)
vim.defer_fn(function()
  assert(coroutine.resume(steps))
end, 0)
