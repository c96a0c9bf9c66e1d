local function is(kind, path)
  local found = posix.stat(path)
  return found and found.type == kind
end

local function remove_link(path)
  if is("link", path) then os.remove(path) end
end

-- An overlay, as in a container, renames no folder of a lower layer.
local function move(from, to)
  if os.rename(from, to) then return end
  assert(is("directory", from) and posix.mkdir(to), "cannot move " .. from)
  posix.chmod(to, posix.stat(from).mode)
  for _, name in ipairs(posix.dir(from)) do
    if name ~= "." and name ~= ".." then move(from .. "/" .. name, to .. "/" .. name) end
  end
  assert(os.remove(from))
end

local function move_folder(path)
  if not is("directory", path) then return end
  local moved, count = path .. ".rpmmoved", 0
  while posix.stat(moved) do
    count = count + 1
    moved = path .. ".rpmmoved." .. count
  end
  move(path, moved)
  assert(io.open(path .. ".rpmrelinking", "w")):close()
end
