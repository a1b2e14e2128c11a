/* setup.py has MSVC read this before every module. Before Visual Studio 2022, /fp:precise fuses a
   product and a sum into one FMA instruction, which rounds differently, and no flag forbids it
   except the much slower /fp:strict. */
#pragma fp_contract(off)
