-- Runs one program per line and prints what it returns or raises.
-- Each NAME.out beside this file was made by: lua5.1 NAME.lua > NAME.out

local function show(...)
  local words = {}
  for i = 1, select("#", ...) do
    local value = select(i, ...)
    local kind = type(value)
    words[i] = kind == "string" and string.format("%q", value) or (kind == "number" or kind == "boolean") and tostring(value) or kind
  end
  return table.concat(words, ", ")
end

return function(programs)
  for program in programs:gmatch("[^\n]+") do
    local source = program:gsub("^=", "return "):gsub("<NL>", "\n"):gsub("<(%d+) items>", function(n) return ("7, "):rep(n) end)
    print(program)
    print("  --> " .. show(pcall(assert(loadstring(source, "=case")))))
  end
end
