// The limits on mesh files. docs/files.md states them.

export const MAX_FILE_BYTES = 2 ** 31 - 1;
/** What files may unpack to, by compression, ranges, copies and the like: this much, and so many times their size. */
export const FREE_EXPANSION = 2 ** 26;
export const MAX_EXPANSION = 200;
/** The numbers that a point or a cell has, over all data arrays. */
export const MAX_COLUMNS = 2 ** 12;
/** Of XML elements, of brackets, and of files that include files. */
export const MAX_DEPTH = 32;
/** XML elements, Abaqus keywords, and the like. */
export const MAX_SECTIONS = 2 ** 17;
/** The number of a node or an element is kept up to this, since solvers hold it in 32 bits. */
export const MAX_NUMBER = 2 ** 31 - 1;
export const MAX_INCLUDES = 2 ** 12;
/** A few bytes can declare any lattice, so its size cannot be judged by the file's. */
export const MAX_LATTICE_POINTS = 2 ** 23;
/** The bytes of a word or a name. */
export const MAX_TOKEN = 1024;
/** The bytes of an XML tag, with its attributes. */
export const MAX_TAG = 2 ** 16;
/** The numbers of one array in VTK's XML. */
export const MAX_ARRAY_LENGTH = 2 ** 28;
/** The elements of a Jerboa modeler, or of a B-rep's XML, where a face takes about 60. */
export const MAX_XML_ELEMENTS = 2 ** 20;
/** OpenCascade's memory is 4 GiB at most, and it needs many times a file's size. */
export const MAX_STEP_BYTES = 2 ** 27;
