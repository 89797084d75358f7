local check = require "check"

local function file(name, text)
  local path = check.scratch(name)
  local f = assert(io.open(path, "wb"))
  f:write(text)
  f:close()
  return path
end

check.case("the examples know their units", function()
  local want = {appliances = {36, 25}, class_h = {20, 20}, hiv = {222, 150}, mice = {77, 70}, thermal = {60, 36}}
  local got = {}
  for _, name in ipairs(lifedata.examples():column "name") do
    local data = lifedata.example(name)
    got[name] = {data.units, data.failures}
  end
  check.equal(got, want)
  check.raises("'mice'", function() lifedata.example "mise" end)
end)

check.case("columns have a value for each row", function()
  local data = lifedata.new{time = {3, "5+", 4}, cause = {2, "", "1|2"}, count = {1, 6, 1}, lot = {"a", nil, "b"}}
  check.equal({#data, data.units, data.failures, data.causes}, {3, 8, 2, {"1", "2"}})
  check.equal(data:column "time", {3, 5, 4})
  check.equal(data:column "status", {1, 0, 1})
  check.equal(data:column "cause", {2, 0, "1|2"})
  check.equal(data:column "upper", {3, math.huge, 4})
  check.equal(data:column "LOT", {"a", "", "b"})
  check.equal(data:rows()[2], {time = 5, status = 0, cause = 0, count = 6})
  data:column("time")[1] = 99
  check.equal(data:column("time")[1], 3)
  check.raises('they have "time"', function() data:column "hours" end)
  check.raises("interval rows", function() lifedata.new{lower = {1}, upper = {2}}:column "time" end)
end)

check.case("lists are checked", function()
  check.equal(lifedata.new{time = {1, 2}, status = {true, false}}.failures, 1)
  check.equal(lifedata.new{lower = {1, 2}, upper = {2, math.huge}}.failures, 1)
  check.raises("status has 1 values but time has 2", function() lifedata.new{time = {1, 2}, status = {1}} end)
  check.raises("looks like the status", function() lifedata.new{time = {1, 2}, stauts = {1, 0}} end)
  check.raises("item 2 is nan", function() lifedata.new{time = {1, 2}, cause = {1, 0 / 0}} end)
  check.raises("item 3 is nan", function() lifedata.new{time = {1, 2, 3}, cause = {"a", "b", 0 / 0}} end)
  check.raises('row 2, column "time"', function() lifedata.new{time = {1, -2}} end)
  check.raises("unit", function() lifedata.new{time = {1, 2}, unit = 5} end)
end)

check.case("options reach the reader", function()
  local path = file("lab.csv", "Hours;Mode\n1.250;1\n2.500;0\n")
  check.raises("lab.csv", function() lifedata.read(path) end)
  check.raises("only 0 and 1", function() lifedata.read(path, {time = "hours", cause = "mode", decimal = ","}) end)
  local function read(censored)
    return lifedata.read(path, {time = "hours", cause = "mode", decimal = ",", censored = censored, units = 5})
  end
  check.equal({read(0).failures, read({}).failures, read(0):column "time"}, {1, 2, {1250, 2500, 2500}})
  check.warns("row 3 has only 1 of 2 cells", function() lifedata.read(file("short.csv", "time,cause\n1,2\n3\n")) end)
  check.raises("there is no file", function() lifedata.read "absent.csv" end)
end)

check.case("written data read back", function()
  local data = lifedata.example "thermal"
  for _, name in ipairs{"a.csv", "a.tsv", "a.xlsx"} do
    local path = check.scratch(name)
    data:write(path)
    check.equal(lifedata.read(path):rows(), data:rows())
  end
end)

check.case("where", function()
  local data = lifedata.example "class_h"
  check.equal(data:where(function(row) return row.Celsius == 220 and row.cause == 2 end).units, 2)
  check.raises("'celsius'", function() data:where(function(row) return row.celcius ~= 220 end) end)
  check.raises("no row is left", function() data:where(function() end) end)
  check.raises("counts as true", function() lifedata.example("mice"):where(function(row) return row.status end) end)
end)

check.case("censor", function()
  local mice = lifedata.example("mice"):censor(censor.type2{failures = 65})
  check.equal({#mice, mice.failures, mice:rows()[66].count, mice.plan.units}, {66, 65, 12, 77})
  check.contains(tostring(mice), "censor.type2{failures = 65}")
  check.raises("78 failures cannot come from 77 units", function() lifedata.example("mice"):censor(censor.type2{failures = 78}) end)

  local motors, scheme = lifedata.example "class_h", censor.progressive{failures = 4, removals = "first"}
  check.warns("each level of celsius", function() check.equal(motors:censor(scheme).failures, 8) end)
  check.equal(motors:censor(scheme, {by = {}}).failures, 4)
  local function times(seed) return table.concat(motors:censor(scheme, {by = "celsius", seed = seed}):column "time", " ") end
  check.equal({times(1) == times(1), times(1) == times(2)}, {true, false})
end)

check.case("the plan behind the rows", function()
  local plan = lifedata.example("thermal"):infer_plan()
  check.equal({#plan, plan[1].units, plan[1].at.kelvin, plan[1].censor.removals}, {3, 20, 303, {12, 0, 0, 0, 0, 0, 0, 0}})
end)

check.case("curves", function()
  local data = lifedata.new{time = {1, 2, 3, 4}, cause = {1, 0, 2, 1}}
  local km = data:kaplan_meier{interval = "wald", level = 0.5}
  check.equal({km.time, km.at_risk, km.estimate, km:at{0.5, 3.5}}, {{1, 2, 3, 4}, {4, 3, 2, 1}, {0.75, 0.75, 0.375, 0}, {1, 0.375}})
  check.near(km.upper[1], 0.75 + 0.6744897501960817 * math.sqrt(0.75 * 0.25 / 4), 1e-12)
  check.equal(data:nelson_aalen{cause = 1}:at(4), 1.25)
  local incidence = data:aalen_johansen()
  check.equal({incidence.curves[2].cause, incidence.curves[2]:at(4), incidence.curves[1]:at(9)}, {"2", 0.375, 0.625})
  check.raises("there are 2 curves", function() return incidence.time end)
  check.equal(lifedata.example("class_h"):kaplan_meier{by = "celsius"}.curves[2].group, {celsius = 240})
  local turnbull = data:censor(censor.inspection{times = {2, 4}}):kaplan_meier()
  check.equal({turnbull.method, turnbull.start}, {"Turnbull", {0, 2}})
  check.near(turnbull:at(2), 0.75, 1e-7)
end)
