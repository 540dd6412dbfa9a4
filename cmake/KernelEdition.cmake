# Writes `output`, a source that defines kernel_edition() as a hash of every file under `folder`.

file(GLOB_RECURSE files RELATIVE ${folder} ${folder}/*.h ${folder}/*.cu)
list(SORT files)
set(sums "")
foreach(file ${files})
    file(SHA256 ${folder}/${file} sum)
    string(APPEND sums ${sum})
endforeach()
string(SHA256 edition "${sums}")
string(SUBSTRING ${edition} 0 16 edition)
file(WRITE ${output} "#include <string_view>\nnamespace daub {\nstd::string_view kernel_edition() { return \"${edition}\"; }\n}\n")
