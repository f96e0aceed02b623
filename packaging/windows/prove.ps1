# Installs, upgrades, runs and removes ccplan. For a build machine: it replaces this user's own copy.
param([Parameter(Mandatory)] [string] $Installer)
$ErrorActionPreference = 'Stop'

function Invoke-Silently($Program) {
    $process = Start-Process $Program -ArgumentList '/S' -Wait -PassThru
    if ($process.ExitCode) { throw "$Program ended with status $($process.ExitCode)" }
}

$folder = "$env:LOCALAPPDATA\Programs\ccplan"
$shortcut = "$([Environment]::GetFolderPath('Programs'))\Case-Control Planner.lnk"
Invoke-Silently $Installer
Set-Content "$folder\my plan.json" 'mine'
Invoke-Silently $Installer
if (-not (Test-Path $shortcut)) { throw 'There is no Start menu entry' }

python "$PSScriptRoot\..\prove.py" program "$folder\ccplan.exe"
if ($LASTEXITCODE) { throw 'The command line failed' }

$env:CCPLAN_HOME = Join-Path $env:TEMP (New-Guid)
$window = Start-Process "$folder\Case-Control Planner.exe" -PassThru
$deadline = (Get-Date).AddMinutes(2)
while ($window.MainWindowTitle -notlike 'Untitled plan*') {
    if ($window.HasExited -or (Get-Date) -gt $deadline) { throw 'The window did not open' }
    Start-Sleep 1
    $window.Refresh()
}
if (-not ($window.CloseMainWindow() -and $window.WaitForExit(120000))) { throw 'The window did not close' }
if (Test-Path "$env:CCPLAN_HOME\errors.log") { throw (Get-Content -Raw "$env:CCPLAN_HOME\errors.log") }

Invoke-Silently "$folder\uninstall.exe"
$left = (Get-ChildItem $folder -Recurse -Name) -join ', '
if ($left -ne 'my plan.json' -or (Test-Path $shortcut)) { throw "Uninstalling left: $left" }
