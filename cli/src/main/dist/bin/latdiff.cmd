@echo off
rem Starts latdiff on Windows, from the jars in ..\lib. It has not been tried there.
rem It takes JAVA_HOME, JAVA_OPTS and LATDIFF_CLASSPATH as bin/latdiff does.
setlocal

set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -version >nul 2>&1
if errorlevel 1 (
  if defined JAVA_HOME (
    echo latdiff: no Java found in JAVA_HOME; set it to the folder that holds bin\java 1>&2
  ) else echo latdiff: no Java found; install Java 17 or later, or set JAVA_HOME 1>&2
  exit /b 1
)

rem Lines with a pattern may clash with the user's own flags, so they count only if there are none.
set "FLAGS="
for /f "usebackq eol=# tokens=1,2,*" %%a in ("%~dp0jvm-flags.txt") do (
  for %%o in (always engine roomy) do if "%%a"=="%%o" (
    if "%%c"=="" (call :add "%%b") else if not defined JAVA_OPTS call :add "%%b"
  )
)

set "JARS=%~dp0..\lib\*"
if defined LATDIFF_CLASSPATH set "JARS=%JARS%;%LATDIFF_CLASSPATH%"
"%JAVA%" %FLAGS% %JAVA_OPTS% -cp "%JARS%" org.latdiff.cli.Main %*
exit /b %errorlevel%

:add
set "FLAGS=%FLAGS% %~1"
exit /b 0
