@echo off
rem Runs the segfit command line from the jars in ..\lib. SEGFIT_JAVA_OPTS adds options for the JVM.
setlocal DisableDelayedExpansion

set "java="
for %%j in (java.exe) do set "java=%%~$PATH:j"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java.exe"
if not exist "%java%" (
  echo segfit: Java 17 or later is needed; put it on the PATH or set JAVA_HOME 1>&2
  exit /b 1
)

"%java%" -XX:+UseSerialGC -XX:-UsePerfData -XX:MaxRAMPercentage=60 -Xmn48m -XX:PretenureSizeThreshold=4m -Xlog:disable -XX:+IgnoreUnrecognizedVMOptions -XX:FreqInlineSize=50 -XX:InlineSmallCode=400 -XX:CompileCommand=quiet -XX:CompileCommand=inline,io.segfit.cli.read.text.PlainRows::read* %SEGFIT_JAVA_OPTS% -jar "%~dp0..\lib\segfit-cli.jar" %*
exit /b %ERRORLEVEL%
