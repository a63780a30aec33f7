' The functions that users type. Generated: reinstall the add-in instead of editing them.
Option Explicit

$functions
Public Function WW_WHY(cell As Variant) As Variant
    WW_WHY = Explain(cell)
End Function
