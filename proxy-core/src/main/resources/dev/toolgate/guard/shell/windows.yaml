# The commands of PowerShell and cmd.exe, each with the POSIX command that does the same, whose rows then apply.
#
#   positional  the parameters that unnamed arguments fill, in order. The first also takes a pipeline's input
#   as          words of the POSIX command: {Name} is a parameter's values, -o{Name} an option if it is given, and
#               Name?word a word if the switch is given

# Parameters that take no value. Any other takes one.
switches: >-
  Recurse Force WhatIf Confirm Verbose Raw File Directory Hidden Append NoNewline NoClobber PassThru Wait UseBasicParsing
  SimpleMatch CaseSensitive Quiet List AllMatches NotMatch NoNewWindow Resolve Parent Leaf Unique Descending AutoSize Wrap
  NoTypeInformation SkipCertificateCheck Container AsByteStream Update

powershell:
  - {names: Remove-Item ri rm rmdir rd del erase, positional: Path, as: 'rm Recurse?-r Force?-f -- {Path}'}
  - {names: Get-ChildItem gci ls dir, positional: Path Filter, as: 'ls -- {Path}'}
  - {names: Get-Item gi Test-Path Resolve-Path rvpa Get-ItemProperty gp Get-Acl Get-FileHash, positional: Path, as: 'stat -- {Path}'}
  - {names: Get-Content gc cat type Import-Csv Import-Clixml Format-Hex, positional: Path, as: 'cat -- {Path}'}
  - {names: Select-String sls, positional: Pattern Path, as: 'grep -e{Pattern} -- {Path}'}
  - {names: Set-Content Out-File Export-Csv Export-Clixml Tee-Object tee, positional: Path Value, as: 'tee Append?-a -- {Path}'}
  - {names: Add-Content ac, positional: Path Value, as: 'tee -a -- {Path}'}
  - {names: Clear-Content clc, positional: Path, as: 'truncate -s 0 -- {Path}'}
  - {names: New-Item ni mkdir md, positional: Path, as: 'touch -- {Path} {Name}'}
  - {names: Copy-Item cpi cp copy, positional: Path Destination, as: 'cp -- {Path} {Destination}'}
  - {names: Move-Item mi mv move, positional: Path Destination, as: 'mv -- {Path} {Destination}'}
  - {names: Rename-Item rni ren, positional: Path NewName, as: 'mv -- {Path} {NewName}'}
  - {names: Compress-Archive Expand-Archive, positional: Path DestinationPath, as: 'cp -- {Path} {DestinationPath}'}
  - {names: Set-Location sl cd chdir, positional: Path, as: 'cd -- {Path}'}
  - {names: Push-Location pushd, positional: Path, as: 'pushd -- {Path}'}
  - {names: Pop-Location popd, as: popd}
  - {names: Get-Location gl pwd, as: pwd}
  - {names: Write-Output write echo Write-Host Write-Warning Write-Error Write-Verbose, positional: InputObject, as: 'echo {InputObject}'}
  - {names: Invoke-WebRequest iwr Invoke-RestMethod irm curl wget Start-BitsTransfer, positional: Uri, as: 'curl -o{OutFile} -o{Destination} -T{InFile} {Uri} {Source}'}
  - {names: Test-Connection Test-NetConnection tnc Resolve-DnsName, positional: ComputerName, as: 'ping {ComputerName} {Name}'}
  - {names: Invoke-Sqlcmd, positional: Query, as: 'sqlcmd {Query}'}
  - {names: Get-Process gps ps, positional: Name, as: 'pgrep -P{Id} {Name} -u all'}
  - {names: Stop-Process spps kill, positional: Id, as: 'kill {Id}'}
  - {names: Start-Sleep sleep, as: sleep}
  - names: >-
      Where-Object where ? ForEach-Object foreach % Select-Object select Sort-Object sort Group-Object group Measure-Object measure
      Format-Table ft Format-List fl Format-Wide Out-String Out-Null Out-Host ConvertTo-Json ConvertFrom-Json ConvertTo-Csv
      ConvertFrom-Csv Compare-Object Get-Member gm Get-Unique Get-Date Get-Command gcm Get-Service Get-Module Get-Help
      Get-Variable Get-PSDrive Get-NetTCPConnection Get-CimInstance Join-Path Split-Path Set-StrictMode
    as: 'true'

cmd:
  - {names: rd rmdir, positional: Path, as: 'rm s?-r q?-f -- {Path}'}
  - {names: del erase, positional: Path, as: 'rm s?-r s?-f -- {Path}'}
  - {names: dir tree, positional: Path, as: 'ls -- {Path}'}
  - {names: type more, positional: Path, as: 'cat -- {Path}'}
  - {names: findstr find, positional: Pattern Path, as: 'grep -e{Pattern} -- {Path}'}
  - {names: copy xcopy, positional: Path Destination, as: 'cp -- {Path} {Destination}'}
  - {names: move ren rename, positional: Path Destination, as: 'mv -- {Path} {Destination}'}
  - {names: robocopy, positional: Path Destination Files, as: 'rsync mir?--delete purge?--delete l?-n -- {Path} {Destination}'}
  - {names: md mkdir, positional: Path, as: 'mkdir -- {Path}'}
  - {names: cd chdir, positional: Path, as: 'cd -- {Path}'}
  - {names: cls title setlocal endlocal pause chcp goto, as: 'true'}
