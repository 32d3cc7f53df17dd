-- An init.lua as the README gives it, and then a user's steps. What is checked is the screen.
vim.opt.runtimepath:append(os.getenv("EDITORS") .. "/neovim")
vim.o.statusline = "%f %m%=%{v:lua.require'recount'.status()}  %l:%c"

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

  vim.cmd("5")
  vim.cmd("normal! $")
  see("Screen: selected in 50.0%% of the solutions", vim.lsp.buf.hover)
  vim.api.nvim_input("gg:RecountSample<CR>")
  see("float: Car/.*  Größe")
  vim.api.nvim_input("5Go<Tab>optional<CR><Tab>Touch<Esc>")
  see("car.uvl %[%+%] +3 solutions")
  assert(vim.fn.getline(7) == (" "):rep(20) .. "Touch", "the new line is not indented like the file")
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
  see("OK: the language server is running")
  require("recount").setup({ cmd = "no-such-recount" })
  vim.cmd("checkhealth recount")
  see('"no%-such%-recount" was not found')
end

steps = coroutine.create(function()
  local passed, failure = xpcall(function()
    feature_model()
    other_files()
  end, debug.traceback)
  vim.fn.writefile(vim.split(passed and "passed" or failure, "\n"), "verdict", "b")
  vim.cmd("qall!")
end)
vim.defer_fn(function()
  assert(coroutine.resume(steps))
end, 0)
