// Go's runtime needs ProcessPrng, which every Windows since 10 has and Wine 8
// lacks. scripts/try-packages.sh builds this for its Wine prefix. It is not shipped.
#include <windows.h>
#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) {
	return RtlGenRandom(data, (ULONG)size);
}
