-- Assertions for the Lua tests. The harness passes in the parts that need Go.
local harness = ...

---@class check
---@field case fun(name: string, body: function) Runs body as a subtest.
---@field output fun(body: function): string Returns what body printed.
---@field warnings fun(body: function): string Returns what body wrote to standard error.
---@field scratch fun(name: string): string Returns a path in a folder that is removed afterwards.
local check = {case = harness.case, output = harness.output, warnings = harness.warnings, scratch = harness.scratch}

local function show(value)
  if type(value) == "number" then return string.format("%.17g", value) end
  if type(value) == "string" then return string.format("%q", value) end
  return tostring(value)
end

local function report(problem)
  if problem then error(problem, 3) end
end

-- Returns the first difference between got and want, or nil. It looks at the keys of want,
-- and when `whole` is set also at those of got.
local function difference(got, want, place, agree, whole)
  if type(want) ~= "table" or (type(got) ~= "table" and (whole or type(got) ~= "userdata")) then
    if type(want) ~= "table" and agree(got, want) then return nil end
    return place .. ": got " .. show(got) .. ", want " .. show(want)
  end
  for key, value in pairs(want) do
    local problem = difference(got[key], value, place .. "." .. tostring(key), agree, whole)
    if problem then return problem end
  end
  for key, value in pairs(whole and got or {}) do
    if rawget(want, key) == nil then return place .. "." .. tostring(key) .. ": got " .. show(value) .. ", want nil" end
  end
  if #want > 0 and type(got) == "table" and #got ~= #want then
    return place .. ": got " .. #got .. " items, want " .. #want
  end
end

---Requires equal values; tables are compared item by item.
---@param got any
---@param want any
---@param label? string
function check.equal(got, want, label)
  report(difference(got, want, label or "value", function(a, b) return a == b end, true))
end

local function close(margin)
  return function(got, want)
    if got == want then return true end
    return type(got) == "number" and type(want) == "number" and math.abs(want) < math.huge and math.abs(got - want) <= margin(want)
  end
end

---Requires a number, or each field that want has, to be within a relative tolerance.
---@param got any
---@param want number|table
---@param tolerance number
---@param label? string
function check.near(got, want, tolerance, label)
  assert(want ~= nil and tolerance, "check.near needs a wanted value and a tolerance")
  report(difference(got, want, label or "value", close(function(x) return tolerance * math.abs(x) end)))
end

---Requires a number, or each field that want has, to be within an absolute margin.
---@param got any
---@param want number|table
---@param margin number
---@param label? string
function check.within(got, want, margin, label)
  assert(want ~= nil and margin, "check.within needs a wanted value and a margin")
  report(difference(got, want, label or "value", close(function() return margin end)))
end

local function lacks(whole, part, what)
  if not whole:find(part, 1, true) then return "want " .. what .. " with " .. show(part) .. ", got " .. show(whole) end
end

---Requires a value, as printed, to contain some text.
---@param value any
---@param text string
function check.contains(value, text)
  report(lacks(tostring(value), text, "a string"))
end

---Requires body to raise an error that contains some text.
---@param text string
---@param body function
function check.raises(text, body)
  local ok, problem = pcall(body)
  report(ok and "want an error with " .. show(text) .. ", got none" or lacks(tostring(problem), text, "an error"))
end

---Requires body to give a warning that contains some text.
---@param text string
---@param body function
function check.warns(text, body)
  report(lacks(check.warnings(body), text, "a warning"))
end

return check
