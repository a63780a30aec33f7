' Starting Python through xlwings' DLL. Everything here was fixed when the add-in was built:
' no setting is read from a workbook, a file or the environment.
Option Explicit
Option Private Module

#If Win64 Then
    Private Const DLL_NAME As String = "$dll64"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "$dll64" (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#Else
    Private Const DLL_NAME As String = "$dll32"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "$dll32" (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#End If
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr

Private Const START_IF_NEEDED As Long = 1

Private dllLoaded As Boolean

Public Function LaunchCommand() As String
    LaunchCommand = $command
End Function

Public Function DllPath() As String
    DllPath = $dll_folder & "\" & DLL_NAME
End Function

' xlwings' COM server. The DLL keeps one for each command, and restarts it if it has died.
Public Function PythonServer() As Object
    Dim found As Variant
    Dim fullPath As String
    ' Loading by full path first keeps Windows from looking for the DLL beside a workbook.
    If Not dllLoaded Then
        fullPath = DllPath()
        If LoadLibraryW(StrPtr(fullPath)) = 0 Then Err.Raise 53, , "Could not load " & fullPath
        dllLoaded = True
    End If
    If XLPyDLLActivateAuto(found, LaunchCommand(), START_IF_NEEDED) <> 0 Then Err.Raise 429, , CStr(found)
    Set PythonServer = found
End Function
