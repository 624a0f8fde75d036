@echo off
rem "run" opens the dashboard, and "run ARGS" runs "vrptw ARGS".
rem This only finds a Python for launcher.py, which installs what is needed.
setlocal
rem Without this, Windows looks for programs in the working folder first.
set NoDefaultCurrentDirectoryInExePath=1

set python=py -3
if defined VRPTW_PYTHON set python="%VRPTW_PYTHON%"
%python% -I -c "pass" >nul 2>nul
if %errorlevel%==0 goto launch
set python=python
%python% -I -c "pass" >nul 2>nul
if %errorlevel%==0 goto launch
echo Python 3.11 to 3.14 is needed. Install its 64-bit build from python.org. 1>&2
set status=1
goto end

:launch
%python% -I "%~dp0launcher.py" %*
set status=%errorlevel%

:end
rem After a double click, the window would close before the error could be read.
if not %status%==0 if "%~1"=="" pause
exit /b %status%
