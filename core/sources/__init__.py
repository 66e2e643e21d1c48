"""Files of values by place: rasters, cells, stations. They know nothing of streets."""
