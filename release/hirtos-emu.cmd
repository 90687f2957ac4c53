@echo off
rem Runs hirtos-emu from an unpacked release. JAVA_HOME chooses the JDK, and HIRTOS_EMU_JAVA_OPTS adds options for it.
rem lib\jvm.options is made from the Unix launcher, which gives the reasons for them.
setlocal DisableDelayedExpansion

call :find_self
call :find_java
if not exist "%java%" (
    echo hirtos-emu: cannot find java; install Java 17 or later, or correct JAVA_HOME 1>&2
    exit /b 2
)

"%java%" "@%lib%\jvm.options" "-Dhirtos.launcher=%self%" %HIRTOS_EMU_JAVA_OPTS% -jar "%lib%\hirtos-emu.jar" %*
exit /b %ERRORLEVEL%

rem Outside a subroutine, a name that was typed in quotes and found on the PATH is taken to be in the current folder.
:find_self
set "self=%~f0"
set "lib=%~dp0lib"
exit /b

rem A substitution in a variable that is not set garbles its whole line, so that line must not be read then.
:find_java
for %%j in (java.exe) do set "java=%%~$PATH:j"
if not defined JAVA_HOME exit /b
set "java=%JAVA_HOME:"=%\bin\java.exe"
exit /b
