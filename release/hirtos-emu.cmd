@echo off
rem Runs hirtos-emu from an unpacked release. JAVA_HOME chooses the JDK, and HIRTOS_EMU_JAVA_OPTS adds options for it.
rem lib\jvm.options is made from the Unix launcher, which gives the reasons for them.
setlocal DisableDelayedExpansion

set "java="
if defined JAVA_HOME (set "java=%JAVA_HOME:"=%\bin\java.exe") else for %%j in (java.exe) do set "java=%%~$PATH:j"
if not exist "%java%" (
    echo hirtos-emu: cannot find java; install Java 17 or later, or correct JAVA_HOME 1>&2
    exit /b 2
)

"%java%" "@%~dp0lib\jvm.options" "-Dhirtos.launcher=%~f0" %HIRTOS_EMU_JAVA_OPTS% -jar "%~dp0lib\hirtos-emu.jar" %*
exit /b %ERRORLEVEL%
