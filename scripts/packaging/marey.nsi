; Read in the staging folder that scripts/package.sh fills. It installs for the
; current user, so a planner needs no administrator.
Target amd64-unicode
SetCompressor /SOLID lzma
RequestExecutionLevel user
Name "Marey ${VERSION}"
OutFile "${OUT}"
InstallDir "$LOCALAPPDATA\Programs\Marey"

!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\Marey"
!define MUI_ICON "icon.ico"
!define MUI_UNICON "icon.ico"
!define MUI_FINISHPAGE_RUN "$INSTDIR\marey-window.exe"
!include MUI2.nsh
!insertmacro MUI_PAGE_LICENSE "manual/LICENSE"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro AssociationsChanged
  System::Call 'shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)'
!macroend

Section
  SetOutPath "$INSTDIR"
  File marey.exe
  File marey-window.exe
  SetOutPath "$INSTDIR\marey-manual"
  File /r manual\*
  SetOutPath "$DOCUMENTS"
  CreateShortcut "$SMPROGRAMS\Marey.lnk" "$INSTDIR\marey-window.exe"
  WriteUninstaller "$INSTDIR\uninstall.exe"

  WriteRegStr HKCU "Software\Classes\.marey" "" "Marey.Project"
  WriteRegStr HKCU "Software\Classes\Marey.Project" "" "Marey project"
  WriteRegStr HKCU "Software\Classes\Marey.Project\DefaultIcon" "" "$INSTDIR\marey-window.exe,0"
  WriteRegStr HKCU "Software\Classes\Marey.Project\shell\open\command" "" '"$INSTDIR\marey-window.exe" "%1"'
  WriteRegStr HKCU "${UNINSTALL}" DisplayName "Marey"
  WriteRegStr HKCU "${UNINSTALL}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL}" DisplayIcon "$INSTDIR\marey-window.exe"
  WriteRegStr HKCU "${UNINSTALL}" UninstallString '"$INSTDIR\uninstall.exe"'
  !insertmacro AssociationsChanged
SectionEnd

; Removes only what was installed: the folder may hold the planner's own files.
Section Uninstall
  Delete "$INSTDIR\marey.exe"
  Delete "$INSTDIR\marey-window.exe"
  Delete "$INSTDIR\uninstall.exe"
  RMDir /r "$INSTDIR\marey-manual"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Marey.lnk"
  DeleteRegKey HKCU "Software\Classes\.marey"
  DeleteRegKey HKCU "Software\Classes\Marey.Project"
  DeleteRegKey HKCU "${UNINSTALL}"
  !insertmacro AssociationsChanged
SectionEnd
