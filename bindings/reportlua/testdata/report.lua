local check = require "check"

check.case("a table from records, lists or columns", function()
  local want = "n,mse\n25,0.5\n50,NA"
  check.equal(report.table{{n = 25, mse = 0.5}, {n = 50}}:format("csv"), want)
  check.equal(report.table({{25, 0.5}, {50}}, {columns = {"n", "mse"}}):format("csv"), want)
  check.equal(report.table({mse = {0.5}, n = {25, 50}}, {columns = {"n", "mse"}}):format("csv"), want)
  check.equal(report.table({}, {columns = {"n"}}):format("csv"), "n")
  check.raises("do not name their columns", function() report.table{{1, 2}} end)
  check.raises("row 1 has a cell [3], and there are 2 columns", function() report.table({{1, 2, 3}}, {columns = {"a", "b"}}) end)
end)

check.case("a result's table can be filtered and pivoted", function()
  local t = report.table(lifedata.example("class_h"), {title = "Levels"})
  check.equal({t.title, t:where{celsius = 240}:column("units")}, {"Levels", {10}})
  check.equal(t:pivot{columns = "celsius", values = "units"}:rows(), {{["units celsius = 220"] = 10, ["units celsius = 240"] = 10}})
end)

check.case("a page holds its parts in order, with the seed", function()
  local path = check.scratch("page.html")
  math.randomseed(77)
  report.new{title = "A & B"}:heading("Part", {level = 2}):add("Words."):add({x = 1 / 3}, {decimals = 2, caption = "Third"})
    :add(plot.line{y = {1, 2}}):add(censor.type2{failures = 3}):write(path)
  local file = assert(io.open(path))
  local page = file:read("*a")
  file:close()
  assert(page:find("<h1>A &amp; B</h1>.*<h3>Part</h3>.*<p>Words.</p>.*>0.33<.*Third.*<svg.*<pre>censor.type2.*Hasten %d.*, seed 77"), page)
end)
