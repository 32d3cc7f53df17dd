if vim.g.loaded_recount then
  return
end
vim.g.loaded_recount = true

local group = vim.api.nvim_create_augroup("recount", {})

local function detect(pattern, filetype)
  vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
    group = group,
    pattern = pattern,
    callback = function(event)
      vim.bo[event.buf].filetype = filetype
    end,
  })
end

detect({ "*.dimacs", "*.dnf", "*.pcnf", "*.wcnf" }, "dimacs")
detect("*.uvl", "uvl")
detect("*.sxfm", "xml")
detect("*.smt2", "smt2")
detect("*.recount", "recount")

-- MySQL and OpenSSL keep their settings in .cnf files too; those have sections or assignments.
vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  group = group,
  pattern = "*.cnf",
  callback = function(event)
    for _, line in ipairs(vim.api.nvim_buf_get_lines(event.buf, 0, 100, false)) do
      if line:match("^%s*%[") or line:match("^%s*[%w_]+%s*=") then
        return
      end
    end
    vim.bo[event.buf].filetype = "dimacs"
  end,
})

local function is_feature_model(buffer)
  local start = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, 100, false), "\n")
  local root = start:gsub("<!%-%-.-%-%->", ""):match("<([%a_]+)")
  return root == "featureModel" or root == "extendedFeatureModel" or root == "feature_model"
end

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = { "dimacs", "uvl", "smt2", "recount", "xml" },
  callback = function(event)
    if event.match == "xml" and not is_feature_model(event.buf) then
      return
    end
    -- Later, so that a setup() further down in the user's configuration has run.
    vim.schedule(function()
      require("recount").attach(event.buf)
    end)
  end,
})

vim.api.nvim_create_user_command("RecountSample", function()
  require("recount").sample()
end, { desc = "Show a random solution" })
