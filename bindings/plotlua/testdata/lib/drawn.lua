---Returns the columns x, y, lower and upper of the layers that match, and their length n.
---@param figure plot.Figure
---@param which table Values of panel, kind or label.
return function(figure, which)
  local rows, columns = figure:table():where(which), {}
  for _, name in ipairs{"x", "y", "lower", "upper"} do columns[name] = rows:column(name) end
  columns.n = #columns.x
  ---Returns a column's first and last value.
  function columns.ends(name) return {columns[name][1], columns[name][columns.n]} end
  ---Returns the greatest distance of y from a function of x.
  function columns.distance(f)
    assert(columns.n > 0, "nothing of the kind is drawn")
    local worst = 0
    for i, x in ipairs(columns.x) do
      local error = math.abs(columns.y[i] - f(x))
      worst = error == error and math.max(worst, error) or math.huge
    end
    return worst
  end
  return columns
end
