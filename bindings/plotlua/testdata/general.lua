local check = require "check"
local drawn = dofile "testdata/lib/drawn.lua"

local function read(path)
  local file = assert(io.open(path, "rb"))
  local content = file:read("*a")
  file:close()
  return content
end

check.case("lines, steps and points keep their coordinates", function()
  check.equal(drawn(plot.line{y = {a = {5, 6}, b = {7, 8}}}, {label = "b"}).y, {7, 8})
  local steps = plot.steps{x = {0, 2, 5}, y = {1, 0.8, 0.5}, lower = {1, 0.7, 0.4}, upper = {1, 0.9, 0.6}}
  check.equal(drawn(steps, {kind = "line"}).x, {0, 2, 2, 5, 5})
  check.equal(drawn(steps, {kind = "line"}).y, {1, 1, 0.8, 0.8, 0.5})
  check.equal(drawn(steps, {kind = "band"}).lower, {1, 1, 0.7, 0.7, 0.4})
  check.equal(drawn(plot.points{y = {3}, lower = {2}, upper = {5}}, {kind = "errorbars"}).upper, {5})
end)

check.case("a curve is spaced evenly on its axis", function()
  local curve = drawn(plot.curve(math.sqrt, {from = 1, to = 100, points = 3, xscale = "log"}), {})
  check.near(curve.y, {1, math.sqrt(10), 10}, 1e-12)
end)

check.case("a histogram counts as R's hist does", function()
  local x = {0, 1, 1, 1.5, 4}
  check.equal(drawn(plot.histogram{x = x, breaks = {0, 1, 2, 4}}, {}).y, {3, 1, 1})
  check.near(drawn(plot.histogram{x = x, breaks = {0, 1, 2, 4}, density = true}, {}).y, {0.6, 0.2, 0.1}, 1e-12)
  check.raises("widen the breaks", function() plot.histogram{x = x, breaks = {0, 1}} end)
  check.warns("not counted: 1", function() plot.histogram{x = {1, 2, 0 / 0}} end)
end)

check.case("z is indexed by x and then y", function()
  check.equal(drawn(plot.contour{x = {0, 1}, y = {0, 9}, z = {{0, 0}, {4, 4}}, levels = {1}}, {}).x[1], 0.25)
end)

check.case("layers take new markers, unless they share a label", function()
  local function points(label) return plot.points{y = {1, 2}, label = label} end
  local shown = tostring(plot.layers{points "a", points "b", points "a", points "c"})
  check.equal(shown:match("[^\n]*$"), "o a   + b   x c")
  local both = plot.panels{points "a", points "b"}
  check.equal(drawn(both, {panel = 2, label = "b"}).n, 2)
  check.raises("figure 1 has 2 panels", function() plot.layers{both} end)
end)

check.case("files", function()
  local figure = plot.line{y = {1, 2}, title = "first", dpi = 30}
  for extension, start in pairs{svg = "<?xml", png = "\137PNG", pdf = "%PDF"} do
    local path = check.scratch("figure." .. extension)
    check.equal(tostring(figure:write(path, {title = "second"})), "figure written to " .. path)
    check.equal(read(path):sub(1, #start), start)
  end
  check.contains(read(check.scratch("figure.svg")), ">second</text>")
  check.contains(figure, "first")
  check.warns("lacks", function() figure:write(check.scratch("wide.png"), {xlabel = "温度"}) end)
end)

check.case("mistakes", function()
  check.raises("x has 1 values and y has 2", function() plot.line{x = {1}, y = {1, 2}} end)
  check.raises("both lower and upper", function() plot.line{y = {1}, lower = {0}} end)
  check.raises("end it in .svg, .png or .pdf", function() plot.line{y = {1}, file = "a.jpg"} end)
  check.raises("y has the value -1, and a log axis", function() plot.points{y = {-1, 1}, yscale = "log"} end)
  check.warns("not drawn: 1", function() plot.points{y = {1, math.huge}} end)
  check.contains(plot.points{y = {-1, 1}, yscale = "log", ylim = {0.1, 10}}, "o")
end)
