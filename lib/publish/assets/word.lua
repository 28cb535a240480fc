-- Under Quarto, a Word file gets the PNG that the build has put beside each SVG.
function Image(image)
  if image.src:lower():match("%.svg$") then image.src = image.src .. ".png" end
  return image
end
