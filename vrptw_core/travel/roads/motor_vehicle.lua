-- OSRM's car profile, for a vehicle of another size. The values come from preparation.py.

api_version = 4

local folder = os.getenv("PROFILE_FOLDER")
package.path = folder .. "/?.lua;" .. package.path
local car = dofile(folder .. "/car.lua")
local Measure = require("lib/measure")
local is_lorry = os.getenv("PROFILE_MODE") == "lorry"

local function given(name)
  return tonumber(os.getenv("PROFILE_" .. name) or "")
end

local function setup()
  local profile = car.setup()
  profile.vehicle_height = given("HEIGHT_M") or profile.vehicle_height
  profile.vehicle_weight = given("WEIGHT_KG") or profile.vehicle_weight
  if is_lorry then
    profile.vehicle_width = 2.5
    profile.vehicle_length = 9
    profile.vehicle_max_speed = 90
    -- The first tag that a road has decides.
    table.insert(profile.access_tags_hierarchy, 1, "hgv")
    table.insert(profile.restrictions, 1, "hgv")
  end
  return profile
end

local function is_too_heavy(way, key, weight)
  local limit = Measure.get_max_weight(way:get_value_by_key(key))
  return limit ~= nil and limit < weight
end

local function exempts_deliveries(way, key)
  local condition = way:get_value_by_key(key .. ":conditional") or ""
  return condition:find("^none") and (condition:find("destination") or condition:find("delivery"))
end

local weight_keys = { "maxweight", "maxweightrating" }
if is_lorry then
  table.insert(weight_keys, "maxweight:hgv")
  table.insert(weight_keys, "maxweightrating:hgv")
end

-- A weight limit "except for access" keeps through traffic out, but not deliveries.
local function process_way(profile, way, result, relations)
  local weight, is_access_only = profile.vehicle_weight, false
  for _, key in ipairs(weight_keys) do
    if is_too_heavy(way, key, weight) then
      if not exempts_deliveries(way, key) then
        return
      end
      is_access_only = true
    end
  end
  if is_access_only then
    profile.vehicle_weight = 0
    result.forward_restricted = true
    result.backward_restricted = true
  end
  car.process_way(profile, way, result, relations)
  profile.vehicle_weight = weight
end

return {
  setup = setup,
  process_way = process_way,
  process_node = car.process_node,
  process_turn = car.process_turn,
}
